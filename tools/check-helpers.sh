# What the scripts in tools/checks/ share. They run in the checkout's root, with `set -e` and an
# empty folder `scratch`.

# own_cpp PATTERN: the C++ files that are written by hand.
own_cpp() {
  find src bench tests -name "$1" ! -name 'RcppExports.*' 2>/dev/null | sort
}
