#!/usr/bin/env bash
# Installs the last commit as users do, from a wheel and from a git URL, and runs the main job
# outside the checkout. PROFILE=dev builds faster, and CARGO_TARGET_DIR keeps the builds.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
commit=$(git -C "$root" rev-parse HEAD)
profile=${PROFILE:-release}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
export MATURIN_PEP517_ARGS="--profile $profile" PIP_DISABLE_PIP_VERSION_CHECK=1
cp "$root"/examples/{sea.geojson,ports.csv,ships.csv} .

check_command() {
    "$1" cells sea.geojson ports.csv --quiet -o cells.gpkg
    "$1" nearest sea.geojson ports.csv ships.csv --quiet --label name --format csv | grep Korsør
}

python3 -m venv venv
# This is what `pip install git+URL` does, but the wheel is kept.
venv/bin/pip wheel --quiet --no-deps --wheel-dir wheels "git+file://$root@$commit"
venv/bin/pip install --quiet wheels/*.whl
check_command venv/bin/gvd
venv/bin/python -c '
import geodesic_voronoi as gv, shapely
hook = shapely.box(0, 0, 9, 9) - shapely.box(4, 0, 5, 7)
assert list(shapely.area(gv.voronoi(hook, [(1, 3), (8, 3)]).cells()).round(9)) == [37, 37]'

cargo install --quiet --locked --profile "$profile" --root cargo --git "file://$root" --rev "$commit" gvd
check_command cargo/bin/gvd
echo "The wheel and the command, both built from a git URL, run the main job."
