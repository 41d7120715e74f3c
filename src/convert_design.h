// From R's design of a null model to the core's.
#ifndef MULTIRECIP_CONVERT_DESIGN_H
#define MULTIRECIP_CONVERT_DESIGN_H

#include <Rcpp.h>

#include "core/models/design.h"

namespace multirecip {

// Views into `design`, which must outlive them. NULL is the paper's null.
Design unpack_design(SEXP design, int nodes, std::size_t layers);

}  // namespace multirecip

#endif
