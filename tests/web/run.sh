#!/usr/bin/env bash
# run.sh PROGRAM: drives the viewer and the report in headless Chromium. Outside CI it skips without one.
set -euo pipefail
cd "$(dirname "$0")"
CHROMIUM=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || command -v google-chrome || true)}
if [ -z "$CHROMIUM" ] || [ ! -d node_modules/playwright-core ]; then
  echo "skipped: this needs Chromium, Node.js, and 'npm ci' in tests/web"
  [ -z "${CI:-}" ] || exit 1
  exit 77
fi
CONGEST=$1 CHROMIUM=$CHROMIUM node --test viewer.test.js report.test.js
