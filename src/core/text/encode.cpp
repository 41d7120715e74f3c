#include "core/text/encode.h"

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <unordered_map>

namespace multirecip {
namespace {

enum class Point { kNone, kDoubtful, kDecimal };

struct Number {
  double value;
  Point point;
};

// Digits and one point at most. Up to 15 digits, one division gives the nearest double; zeros that
// end the decimals do not count.
std::optional<Number> plain_number(std::string_view field) {
  if (field.empty() || field == "NA" || field == "NULL") {
    return Number{std::numeric_limits<double>::quiet_NaN(), Point::kNone};
  }
  const std::size_t point = field.find('.');
  Point kind = Point::kNone;
  if (point != std::string_view::npos) {
    if (point == 0) return std::nullopt;
    const bool could_group = point <= 3 && field[0] != '0' && field.size() == point + 4;
    kind = could_group ? Point::kDoubtful : Point::kDecimal;
    while (field.back() == '0') field.remove_suffix(1);
  }
  if (field.size() > (kind == Point::kNone ? 15U : 16U)) return std::nullopt;
  std::int64_t digits = 0;
  double scale = 1;
  for (std::size_t k = 0; k < field.size(); ++k) {
    if (k == point) continue;
    if (field[k] < '0' || field[k] > '9') return std::nullopt;
    digits = 10 * digits + (field[k] - '0');
    if (k > point) scale *= 10;
  }
  return Number{static_cast<double>(digits) / scale, kind};
}

std::optional<ChunkColumn> as_numbers(const std::vector<std::string_view>& fields,
                                      bool point_is_decimal) {
  ChunkColumn column;
  column.has_numbers = true;
  column.numbers.reserve(fields.size());
  bool has_doubt = false;
  for (const std::string_view field : fields) {
    const std::optional<Number> number = plain_number(field);
    if (!number) return std::nullopt;
    column.numbers.push_back(number->value);
    has_doubt = has_doubt || number->point == Point::kDoubtful;
    column.shows_point = column.shows_point || number->point == Point::kDecimal;
  }
  if (has_doubt && !column.shows_point && !point_is_decimal) return std::nullopt;
  return column;
}

ChunkColumn as_codes(const std::vector<std::string_view>& fields) {
  ChunkColumn column;
  column.codes.resize(fields.size());
  std::unordered_map<std::string_view, int> seen;
  for (std::size_t row = 0; row < fields.size(); ++row) {
    // Large files are sorted, so most fields repeat the one above.
    if (row > 0 && fields[row] == fields[row - 1]) {
      column.codes[row] = column.codes[row - 1];
      continue;
    }
    const auto [entry, is_new] = seen.try_emplace(fields[row], static_cast<int>(seen.size()) + 1);
    if (is_new) column.values.emplace_back(fields[row]);
    column.codes[row] = entry->second;
  }
  return column;
}

}  // namespace

ChunkColumn encode_column(const std::vector<std::string_view>& fields, bool wants_numbers,
                          bool point_is_decimal) {
  if (wants_numbers) {
    if (std::optional<ChunkColumn> column = as_numbers(fields, point_is_decimal)) return *column;
  }
  return as_codes(fields);
}

}  // namespace multirecip
