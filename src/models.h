// The table of null models, as the core sees them.
#ifndef MULTIRECIP_MODELS_H
#define MULTIRECIP_MODELS_H

#include <Rcpp.h>

#include <string>

#include "core/base/engine.h"
#include "core/models/cell_means.h"

namespace multirecip {

// The layers that the model of this name fitted. They may hold views into the R objects.
FittedLayers unpack_means(const std::string& model, const Rcpp::List& parameters, SEXP design,
                          const Engine& engine);

}  // namespace multirecip

#endif
