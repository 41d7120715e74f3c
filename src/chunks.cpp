// Glue for reading large tables.
#include <Rcpp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/text/columns.h"

using Rcpp::_;

namespace {

multirecip::ColumnRequest unpack_request(const Rcpp::List& plan) {
  multirecip::ColumnRequest request;
  request.separator = Rcpp::as<char>(plan["separator"]);
  request.width = Rcpp::as<std::size_t>(plan["width"]);
  request.header_width = Rcpp::as<std::size_t>(plan["header_width"]);
  request.positions = Rcpp::as<std::vector<std::size_t>>(plan["positions"]);
  request.wants_numbers = Rcpp::as<std::vector<bool>>(plan["wants_numbers"]);
  request.point_is_decimal = Rcpp::as<bool>(plan["point_is_decimal"]);
  request.sieve = Rcpp::as<std::size_t>(plan["sieve"]);
  request.unwanted = Rcpp::as<std::vector<std::string>>(plan["unwanted"]);
  std::sort(request.unwanted.begin(), request.unwanted.end());
  request.first_line = Rcpp::as<std::size_t>(plan["first_line"]);
  request.header_line = Rcpp::as<std::size_t>(plan["header_line"]);
  request.is_last = Rcpp::as<bool>(plan["is_last"]);
  const auto is_outside = [&](std::size_t position) { return position >= request.width; };
  if (std::any_of(request.positions.begin(), request.positions.end(), is_outside) ||
      is_outside(request.sieve) || request.wants_numbers.size() != request.positions.size()) {
    Rcpp::stop("A column lies outside the table.");
  }
  return request;
}

Rcpp::List pack_column(const multirecip::ChunkColumn& column) {
  if (!column.has_numbers) {
    return Rcpp::List::create(_["codes"] = column.codes, _["values"] = column.values);
  }
  Rcpp::NumericVector numbers = Rcpp::wrap(column.numbers);
  std::replace_if(
      numbers.begin(), numbers.end(), [](double number) { return std::isnan(number); }, NA_REAL);
  return Rcpp::List::create(_["numbers"] = numbers, _["shows_point"] = column.shows_point);
}

}  // namespace

// `rest` is what the chunk before left unfinished. Text comes back with no encoding marked.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_chunk(const Rcpp::RawVector& rest, const Rcpp::RawVector& bytes,
                          const Rcpp::List& plan) {
  std::string text;
  text.reserve(rest.size() + bytes.size());
  text.append(reinterpret_cast<const char*>(rest.begin()), rest.size());
  text.append(reinterpret_cast<const char*>(bytes.begin()), bytes.size());
  const multirecip::Chunk chunk = multirecip::read_chunk(text, unpack_request(plan));
  Rcpp::List columns(chunk.columns.size());
  for (R_xlen_t k = 0; k < columns.size(); ++k) columns[k] = pack_column(chunk.columns[k]);
  const std::array<const char*, 4> faults{"none", "binary", "quote", "width"};
  return Rcpp::List::create(_["columns"] = columns, _["lines"] = chunk.lines,

                            _["rest"] = Rcpp::RawVector(text.begin() + chunk.used, text.end()),
                            _["next_line"] = chunk.next_line, _["in_quotes"] = chunk.in_quotes,
                            _["fault"] = faults.at(static_cast<std::size_t>(chunk.fault)));
}
