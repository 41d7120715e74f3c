# clang-tidy on all sources, or on the files named
flags=$(cpp_flags | tr '\n' ' ')
# Without carets it does not count the warnings that it passes over in other people's headers.
sources "$@" | xargs -P "$cores" -n 1 sh -c "clang-tidy --quiet \"\$0\" -- $flags -fno-caret-diagnostics"
