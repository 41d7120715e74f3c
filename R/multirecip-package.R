#' @section Where to start:
#' ```r
#' trade <- read_multiplex("edges.csv")   # or multiplex(), read_baci(), simulate_trade()
#' pairs <- layer_coupling(trade)         # fits every layer, measures every pair
#' plot(pairs)
#' coupling_test(pairs)
#' ```
#'
#' | to | use |
#' | --- | --- |
#' | make a multiplex | [multiplex()], [as_multiplex()], [simulate_trade()] |
#' | read a file | [read_multiplex()], [read_baci()], [read_comtrade()], [read_faostat()] |
#' | reshape it | `x[nodes, layers]`, [aggregate_layers()], [binarize()], [symmetrize()] |
#' | fit the null models | [fit_null()] |
#' | measure | [layer_coupling()], [multiplexity()], [multireciprocity()] |
#' | judge | [coupling_test()], [classify_pairs()], [unit_sensitivity()], [coupling_report()] |
#' | group layers | [independent_groups()], [layer_taxonomy()], [product_space()] |
#' | rank countries | [export_advantage()], [fitness_complexity()] |
#'
#' See also the [glossary][multirecip-glossary], the [options][multirecip-options] and how to run
#' [large jobs][multirecip-scale].
#'
#' @section Errors and warnings:
#' Each error has the class `multirecip_error` and a more exact one, such as
#' `multirecip_error_argument` or `multirecip_error_memory`. Each warning has the class
#' `multirecip_warning` and names its own help topic.
#'
#' @section Saving:
#' Every object is plain R data, fit for [saveRDS()], knitr's cache or another machine. Later
#' releases will open what this one saves.
#' @useDynLib multirecip, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang %||% .data caller_arg caller_env current_env
"_PACKAGE"
