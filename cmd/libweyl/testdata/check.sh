#!/usr/bin/env bash
# Tests the library and the wheel as a user gets them, outside the checkout. It needs a C compiler,
# git, and a Python with venv, SymPy, NumPy, SciPy and mpmath, which PYTHON names.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../../.." && pwd)
python=${PYTHON:-python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

make -s -C "$checkout" libweyl wheel PYTHON="$python" DIST="$work/dist"
cd "$work"
cp -r "$checkout/cmd/libweyl/testdata/client.c" "$checkout/cmd/libweyl/python/tests" "$checkout/docs/bindings.md" "$checkout/README.md" .

compile() { cc -std=c11 -Wall -Wextra -Wpedantic -Werror -pthread -Idist "$1.c" -Ldist -lweyl -lm -Wl,-rpath,"$work/dist" -o "$1"; }
compile client
timeout 300 ./client
# shellcheck disable=SC2016 # the backquotes are Markdown's
sed -n '/^```c$/,/^```$/{/^```/!p}' bindings.md >manual.c
compile manual
./manual | grep 1.16730397826141868425

"$python" -m venv --system-site-packages --without-pip wheel
"$python" -m pip --python wheel/bin/python install -q --no-index dist/*.whl
timeout 600 wheel/bin/python -m unittest discover -s tests
wheel/bin/python -m doctest -o ELLIPSIS <(sed 's/^```.*//' bindings.md README.md)

# This one has what was last committed, and no other package.
"$python" -m venv bare
bare/bin/pip install -q --no-index "git+file://$checkout"
bare/bin/python -m unittest discover -s tests -k Solve -k Prove -p test_calls.py
