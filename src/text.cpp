// Glue for reading files.
#include <Rcpp.h>

#include <string>

#include "core/text/crc32.h"
#include "core/text/records.h"
#include "core/text/survey.h"

using Rcpp::_;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_survey_text(const std::string& path) {
  const multirecip::TextSurvey survey = multirecip::survey_text(path);
  return Rcpp::List::create(_["readable"] = survey.readable, _["lines"] = survey.lines,
                            _["control_line"] = survey.control_line);
}

// `bytes` holds no zero byte. The fields come back as they are, with no encoding marked.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_records(const Rcpp::RawVector& bytes, char separator, bool strict_quotes,
                             int skip_lines) {
  const std::string_view text(reinterpret_cast<const char*>(bytes.begin()), bytes.size());
  const multirecip::Records records =
      multirecip::split_records(text, {separator, strict_quotes}, skip_lines);
  Rcpp::CharacterVector fields(records.ends.size());
  std::size_t start = 0;
  for (R_xlen_t k = 0; k < fields.size(); ++k) {
    const int length = static_cast<int>(records.ends[k] - start);
    SET_STRING_ELT(fields, k, Rf_mkCharLen(records.text.data() + start, length));
    start = records.ends[k];
  }
  return Rcpp::List::create(_["fields"] = fields, _["widths"] = records.widths,
                            _["lines"] = records.lines,
                            _["bad_quote_line"] = records.bad_quote_line);
}

// [[Rcpp::export(rng = false)]]
double cpp_update_crc32(double crc, const Rcpp::RawVector& bytes) {
  return multirecip::update_crc32(static_cast<std::uint32_t>(crc), bytes.begin(), bytes.size());
}
