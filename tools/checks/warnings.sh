# R's C++ compiler, with warnings as errors, on all sources or on the files named
compile_strictly "$(R CMD config CXX17)" "$@"
