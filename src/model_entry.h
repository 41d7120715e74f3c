// What a null model gives the table in models.cpp.
#ifndef MULTIRECIP_MODEL_ENTRY_H
#define MULTIRECIP_MODEL_ENTRY_H

#include <memory>
#include <vector>

#include "convert.h"
#include "core/models/design.h"

namespace multirecip {

// What is to be fitted. It holds views into R's objects.
struct FitTask {
  Family family;
  std::vector<Layer> layers;
  std::vector<bool> symmetric;  // by layer: undirected, however it is held
  Design design;
};

// The fits of one multiplex's layers, made from many threads at once.
class Fitter {
 public:
  virtual ~Fitter() = default;
  virtual Convergence fit(std::size_t layer, const Engine& engine) = 0;

  // Each element has a column, or an element, for each layer.
  virtual Rcpp::List parameters() const = 0;
};

struct ModelEntry {
  const char* name;
  Family family;
  // The task outlives the fitter.
  std::unique_ptr<Fitter> (*fitter)(const FitTask& task);
  FittedLayers (*means)(Family family, const Rcpp::List& parameters, SEXP design,
                        const Engine& engine);
};

const ModelEntry& model_named(const std::string& name);

// model_covariates.cpp
std::unique_ptr<Fitter> covariate_fitter(const FitTask& task);
FittedLayers covariate_means(Family family, const Rcpp::List& parameters, SEXP design,
                             const Engine& engine);

}  // namespace multirecip

#endif
