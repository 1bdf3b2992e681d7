// The browser's own copy of each day in hand, so that a reload loses nothing.

import { t } from "../../report/assets/words.js";
import { say } from "./widgets.js";

const FORMAT = 1;
const KEPT_MS = 7 * 86_400_000;

const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function openDatabase() {
  const request = indexedDB.open("haiso");
  request.onupgradeneeded = () => request.result.createObjectStore("days").createIndex("time", "time");
  const opened = await answer(request);
  const store = opened.transaction("days", "readwrite").objectStore("days");
  const old = await answer(store.index("time").getAllKeys(IDBKeyRange.upperBound(Date.now() - KEPT_MS)));
  for (const key of old) store.delete(key);
  return opened;
}

const database = openDatabase();
let hasWarned = false;

function warn() {
  if (!hasWarned) say("error", t("This browser keeps no copy of the day, so a reload would lose changes made here."));
  hasWarned = true;
}

/** Stores a day under its key, and drops what it was stored under before. */
export function keep(key, day, formerKey) {
  const write = (opened) => {
    const transaction = opened.transaction("days", "readwrite");
    transaction.onabort = warn;
    transaction.objectStore("days").put({ format: FORMAT, time: Date.now(), day }, key);
    if (formerKey && formerKey !== key) transaction.objectStore("days").delete(formerKey);
    transaction.commit();
  };
  database.then(write).catch(warn);
}

export async function recall(key) {
  const read = (opened) => answer(opened.transaction("days").objectStore("days").get(key));
  const record = await database.then(read).catch(() => null);
  return record?.format === FORMAT ? record.day : null;
}
