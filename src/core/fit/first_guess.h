// Where the Newton steps start.
#ifndef MULTIRECIP_CORE_FIT_FIRST_GUESS_H
#define MULTIRECIP_CORE_FIT_FIRST_GUESS_H

#include "core/fit/newton.h"

namespace multirecip {

// Weighted parameters are all positive, so every cell has a mean.
Parameters first_guess(const ComponentProblem& problem);

}  // namespace multirecip

#endif
