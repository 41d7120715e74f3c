#ifndef MULTIRECIP_CORE_TEXT_H_
#define MULTIRECIP_CORE_TEXT_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace multirecip {

struct TextSurvey {
  bool readable = false;
  std::size_t lines = 0;         // up to the last that is not blank; line feeds end them
  std::size_t control_line = 0;  // the first line with a byte that no text has, or 0
};

TextSurvey survey_text(const std::string& path);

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

// Continues the checksum that zip archives keep; start from 0.
std::uint32_t update_crc32(std::uint32_t crc, const unsigned char* bytes, std::size_t size);

}  // namespace multirecip

#endif  // MULTIRECIP_CORE_TEXT_H_
