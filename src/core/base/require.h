// The host reports a failed requirement as a damaged object.
#ifndef MULTIRECIP_CORE_BASE_REQUIRE_H
#define MULTIRECIP_CORE_BASE_REQUIRE_H

#include <stdexcept>

namespace multirecip {

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

}  // namespace multirecip

#endif
