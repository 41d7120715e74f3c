# builds the pkgdown site into site/
in_root dependencies.R suggests pkgdown
in_root install.R
in_root site.R
