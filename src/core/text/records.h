// Text split into records of fields.
#ifndef MULTIRECIP_CORE_TEXT_RECORDS_H
#define MULTIRECIP_CORE_TEXT_RECORDS_H

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace multirecip {

struct Dialect {
  char separator;  // a space stands for any run of spaces and tabs
  // Strict quotes may span lines and must close. Others stay in the field unless they close on
  // their own line.
  bool strict_quotes;
};

// The records that have something in them. Field k is text[ends[k - 1], ends[k]).
struct Records {
  std::string text;
  std::vector<std::size_t> ends;
  std::vector<int> widths;
  std::vector<int> lines;
  int bad_quote_line = 0;
};

// Splits without guessing, so that each fault has a line. Lines end in LF, CRLF or CR.
Records split_records(std::string_view text, Dialect dialect, int skip_lines);

}  // namespace multirecip

#endif
