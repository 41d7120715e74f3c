// A column of fields as numbers, or as codes for its distinct values.
#ifndef MULTIRECIP_CORE_TEXT_ENCODE_H
#define MULTIRECIP_CORE_TEXT_ENCODE_H

#include <string>
#include <string_view>
#include <vector>

namespace multirecip {

// Numbers, with NaN for none, if they were wanted and all are plain. Otherwise codes from 1.
struct ChunkColumn {
  bool has_numbers = false;
  bool shows_point = false;  // some number can only have a decimal point
  std::vector<double> numbers;
  std::vector<int> codes;
  std::vector<std::string> values;
};

// Unless `point_is_decimal`, a column stays text if all its points could set off thousands.
ChunkColumn encode_column(const std::vector<std::string_view>& fields, bool wants_numbers,
                          bool point_is_decimal);

}  // namespace multirecip

#endif
