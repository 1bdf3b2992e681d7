// Plans a problem through a running service, from the .proto files alone:
//   npm install && node client.js ../kanto50.json [HOST:PORT]
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const [path, address = "127.0.0.1:50051"] = process.argv.slice(2);

const definition = protoLoader.loadSync("haiso/v1/service.proto", {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: true,
  enums: String,
  defaults: true,
});
const { PlanningService } = grpc.loadPackageDefinition(definition).haiso.v1;
const client = new PlanningService(address, grpc.credentials.createInsecure(), {
  "grpc.max_receive_message_length": -1,
});

const metadata = new grpc.Metadata();
if (process.env.HAISO_API_KEY) metadata.set("authorization", `Bearer ${process.env.HAISO_API_KEY}`);

function show(plan) {
  for (const route of plan.routes) {
    console.log(`${route.vehicle} ${route.copy}:`, ...route.steps.map((step) => step.stop).filter(Boolean));
  }
  console.log(`cost ${plan.summary.cost.toFixed(1)}`);
}

const request = { problem: JSON.parse(readFileSync(path, "utf8")), options: { iterations: 20000, seed: 1 } };
try {
  for await (const { event } of client.Solve(request, metadata)) {
    const { progress, job } = event;
    if (progress) {
      console.error(`${Math.round(100 * progress.fraction_done)}%  satisfaction ${progress.satisfaction.toFixed(2)}`);
    } else if (job.state === "JOB_STATE_FAILED") {
      throw new Error(job.error);
    } else if (job.plan) {
      show(job.plan);
    }
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
