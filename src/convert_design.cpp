#include "convert_design.h"

#include <algorithm>
#include <cmath>

#include "core/base/require.h"

namespace multirecip {
namespace {

constexpr const char* kMisfit = "its null model belongs to other data";

SEXP part(const Rcpp::List& design, const char* name) {
  return design.containsElementNamed(name) ? static_cast<SEXP>(design[name]) : R_NilValue;
}

void require_shape(SEXP values, int type, R_xlen_t size) {
  require(TYPEOF(values) == type && Rf_xlength(values) == size, kMisfit);
}

std::vector<int> unpack_groups(SEXP groups, int nodes) {
  require_shape(groups, INTSXP, nodes);
  std::vector<int> result(INTEGER(groups), INTEGER(groups) + nodes);
  for (int& group : result) {
    require(group >= 1 && group <= 2 * nodes, kMisfit);
    --group;
  }
  return result;
}

Allowed unpack_allowed(const Rcpp::List& design, int nodes) {
  Allowed allowed;
  if (SEXP mask = part(design, "mask"); mask != R_NilValue) {
    require_shape(mask, RAWSXP, static_cast<R_xlen_t>(nodes) * nodes);
    allowed.mask = RAW(mask);
    allowed.mask_size = nodes;
  } else if (part(design, "row_group") != R_NilValue) {
    allowed.row_group = unpack_groups(part(design, "row_group"), nodes);
    allowed.col_group = unpack_groups(part(design, "col_group"), nodes);
  }
  return allowed;
}

}  // namespace

Design unpack_design(SEXP design, int nodes, std::size_t layers) {
  if (design == R_NilValue) return {};
  require(TYPEOF(design) == VECSXP, kMisfit);
  Design result{
      unpack_allowed(design, nodes), static_cast<int>(Rf_xlength(part(design, "terms"))), {}};
  if (result.terms == 0) return result;
  SEXP tables = part(design, "covariates");
  SEXP uses = part(design, "uses");
  require(TYPEOF(tables) == VECSXP, kMisfit);
  require_shape(uses, INTSXP, static_cast<R_xlen_t>(layers) * result.terms);
  const R_xlen_t cells = static_cast<R_xlen_t>(nodes) * nodes;
  for (R_xlen_t k = 0; k < Rf_xlength(tables); ++k) {
    require_shape(VECTOR_ELT(tables, k), REALSXP, cells);
    const double* values = REAL(VECTOR_ELT(tables, k));
    require(std::all_of(values, values + cells, [](double x) { return std::isfinite(x); }),
            kMisfit);
  }
  for (R_xlen_t k = 0; k < Rf_xlength(uses); ++k) {
    const int table = INTEGER(uses)[k];
    require(table >= 1 && table <= Rf_xlength(tables), kMisfit);
    result.covariates.push_back(REAL(VECTOR_ELT(tables, table - 1)));
  }
  return result;
}

}  // namespace multirecip
