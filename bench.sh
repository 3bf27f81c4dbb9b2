#!/usr/bin/env bash
# Runs the benchmarks against a published build: all of them, or those named (loops, log, live, day, month, history).
set -euo pipefail
cd "$(dirname "$0")"

dotnet publish src/Cardan.Rig.Service --configuration Release --output artifacts/cardan --verbosity quiet
CARDAN=$PWD/artifacts/cardan/cardan dotnet run --project tests/Cardan.Benchmarks --configuration Release -- "$@"
