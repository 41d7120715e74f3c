# clang-tidy on all sources, or on the files named
flags=$(cpp_flags | tr '\n' ' ')
status=0
sources "$@" | xargs -P "$cores" -n 1 sh -c "clang-tidy --quiet \"\$0\" -- $flags" \
  >"$scratch/tidy.log" 2>&1 || status=1
# The counts are of what it passed over in other people's headers.
grep -v ' generated\.$' "$scratch/tidy.log" || true
exit "$status"
