# shellcheck shell=sh
# Sourced by the scripts beside it, after they have set `root`. Puts the checkout's own library,
# one for each R, in front of the others.

if ! command -v Rscript >/dev/null; then
  echo "R is not on the PATH. Install R 4.1 or later, with a C++17 compiler." >&2
  exit 1
fi

root=${root:?}
r_name=$(Rscript --vanilla -e 'cat(R.version$platform, format(getRversion()[, 1:2]), sep = "-")')
r_separator=$(Rscript --vanilla -e 'cat(.Platform$path.sep)')
MULTIRECIP_LIBRARY=$root/.library/$r_name
mkdir -p "$MULTIRECIP_LIBRARY"
R_LIBS=$MULTIRECIP_LIBRARY${R_LIBS:+$r_separator$R_LIBS}
cores=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
# Each compiler takes up to a gigabyte.
[ "$cores" -le 8 ] || cores=8
MAKEFLAGS=${MAKEFLAGS:--j$cores}
export MULTIRECIP_LIBRARY R_LIBS MAKEFLAGS

if [ -z "${MULTIRECIP_SHARED:-}" ] && [ -d "$root/../shared" ]; then
  MULTIRECIP_SHARED=$(cd "$root/../shared" && pwd)
  export MULTIRECIP_SHARED
fi

# in_root SCRIPT [ARGUMENT...]: runs one of the R scripts in tools/ from the checkout's root.
in_root() (
  cd "$root" || exit
  script=$1
  shift
  Rscript "tools/$script" "$@"
)
