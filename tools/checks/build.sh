# builds the package into the checkout's own library
in_root dependencies.R run
in_root install.R
