# the shell scripts pass shellcheck
shellcheck --shell=sh --external-sources --source-path=SCRIPTDIR/.. tools/run tools/test tools/check
# These hold R code in quotes, and get their variables and `set -e` from tools/check.
shellcheck --shell=sh --exclude=SC2016,SC2154,SC2164 tools/*.sh tools/checks/*.sh
shellcheck .ci/run .ci/debian
