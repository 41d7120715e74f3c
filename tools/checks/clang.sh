# builds with clang, with warnings as errors, and runs the tests on that build
compile_strictly clang++
in_root dependencies.R test
use_library "$MULTIRECIP_LIBRARY/clang"
use_makevars 'CXX17 = clang++' 'CXX17FLAGS = -O2'
in_root install.R
in_root test.R "$@"
