// Runs the core's tasks on RcppParallel's threads, while R's own thread watches for interrupts.
#ifndef MULTIRECIP_HOST_ENGINE_H
#define MULTIRECIP_HOST_ENGINE_H

#include <Rcpp.h>

#include <atomic>

#include "core/engine.h"

namespace multirecip {

class HostEngine : public Engine {
 public:
  // `settings` comes from new_engine() in R.
  explicit HostEngine(const Rcpp::List& settings);

  void run(std::size_t count, const std::function<void(std::size_t)>& task) const override;
  void stop_if_asked() const override;

 private:
  int cores_;  // TBB starts no more threads than this, and complains if asked to
  Rcpp::RObject tick_;
  mutable std::atomic<bool> stopping_{false};
};

}  // namespace multirecip

#endif
