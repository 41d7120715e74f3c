# clang-format on all C++; `format fix` rewrites the files
if [ "${1:-}" = fix ]; then set -- -i; else set -- --dry-run --Werror; fi
{ own_cpp '*.cpp' && own_cpp '*.h'; } | xargs clang-format "$@"
