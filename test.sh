#!/usr/bin/env bash
# Builds and tests everything. Arguments go to the test runner: ./test.sh -class '*Influx*'
# A test whose program cannot be installed is skipped and named; with CI=true it fails instead.
set -euo pipefail
cd "$(dirname "$0")"

tools=$PWD/artifacts/tools
results=artifacts/test-results
export PATH=$PATH:$tools/usr/bin
[[ -t 1 ]] || export NO_COLOR=1

as_root() {
  if [[ $EUID == 0 ]]; then
    "$@"
  elif [[ -t 0 ]]; then
    sudo "$@"
  else
    sudo --non-interactive "$@"
  fi
}

missing_packages() {
  grep -Ev '^(#|$)' tests/debian-packages.txt | while read -r package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || echo "$package"
  done
}

# Unpacked rather than installed: that needs no root and no service manager, and leaves no server running.
unpack_influxdb() {
  mkdir -p "$tools" && (cd "$tools" && apt-get download -qq influxdb && dpkg-deb --extract influxdb_*.deb . && rm influxdb_*.deb)
}

provide_programs() {
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here, so nothing is installed. The tests use influxd and what tests/debian-packages.txt lists."
    return
  fi

  local missing
  mapfile -t missing < <(missing_packages)
  if ((${#missing[@]})) || ! command -v influxd >/dev/null; then
    as_root apt-get update -qq || echo "Could not update the package lists."
  fi

  if ((${#missing[@]})); then
    echo "Installing ${missing[*]}"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null ||
      echo "Could not install ${missing[*]}: the tests that need them will be skipped."
  fi

  command -v influxd >/dev/null || unpack_influxdb || echo "Could not fetch influxdb: the tests that need it will be skipped."
}

# A count from the <assembly> element of a runner's report.
count() {
  grep -o '<assembly [^>]*' "$1" | grep -o " $2=\"[0-9]*\"" | tr -dc 0-9
}

passed=0 failed=0 skipped=0

run_tests() {
  local name=$1 report=$results/$1.xml status=0 faults=0
  shift
  dotnet "tests/$name/bin/Release/net10.0/$name.dll" -noLogo -xml "$report" "$@" || status=$?
  if grep -qs '<assembly ' "$report"; then
    passed=$((passed + $(count "$report" passed)))
    skipped=$((skipped + $(count "$report" skipped)))
    faults=$(($(count "$report" failed) + $(count "$report" errors)))
  fi

  if ((status != 0 && faults == 0)); then
    echo "$name ended with exit code $status before it could report."
    faults=1
  fi

  failed=$((failed + faults))
}

rm -rf "$results"
mkdir -p "$results"

# The build overlaps the downloads. It is the one in the background, since sudo may ask for a password.
dotnet build CardanRig.sln --configuration Release --verbosity quiet --tl:off &
build=$!
provide_programs
if wait "$build"; then
  for project in tests/*.Tests; do
    run_tests "$(basename "$project")" "$@"
  done
else
  failed=1
fi

if ((skipped > 0)); then
  echo "Skipped, by reason:"
  grep -ho '<reason>[^/]*' "$results"/*.xml | sed -E 's/<reason>(<!\[CDATA\[)?//; s/(\]\]>)?<?$//' | sort | uniq -c
fi

echo "$passed passed, $failed failed, $skipped skipped"
((passed > 0 && failed == 0)) && [[ ${CI:-} != true || $skipped == 0 ]]
