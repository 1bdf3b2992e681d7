#!/bin/sh
# Plans a problem with curl, and prints the job with its plan: examples/client.sh examples/kanto50.json [URL]
set -eu
problem=$1
url=${2:-http://127.0.0.1:8080}

call() {
  curl --silent --show-error --fail-with-body ${HAISO_API_KEY:+--oauth2-bearer "$HAISO_API_KEY"} "$@"
}

request() {
  printf '{"options": {"iterations": 20000, "seed": 1}, "problem": '
  cat "$problem"
  printf '}'
}

# The answer comes once the job is on disk. With jq, its id is `jq -r .job.id`.
if ! answer=$(request | call "$url/v1/jobs" --header 'Content-Type: application/json' --data-binary @-); then
  printf '%s\n' "$answer" >&2
  exit 1
fi
id=$(printf '%s' "$answer" | sed 's/^{"job": {"id": "\([^"]*\)".*/\1/')

# The stream of events ends when the job does.
call --no-buffer "$url/v1/jobs/$id/events" >&2

call "$url/v1/jobs/$id"
