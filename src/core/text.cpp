#include "core/text.h"

#include <algorithm>
#include <array>
#include <fstream>

namespace multirecip {
namespace {

bool is_control(unsigned char byte) {
  return static_cast<bool>(static_cast<int>(byte < 32) &
                           static_cast<int>(static_cast<unsigned char>(byte - 9) > 4));
}

class Splitter {
 public:
  Splitter(std::string_view text, Dialect dialect) : text_(text), dialect_(dialect) {}

  Records split(int skip_lines) {
    if (text_.substr(0, 3) == "\xEF\xBB\xBF") at_ = 3;
    while (line_ <= skip_lines && at_ < text_.size()) {
      while (!at_line_end()) ++at_;
      pass_line_end();
    }
    while (at_ < text_.size() && records_.bad_quote_line == 0) read_record();
    return std::move(records_);
  }

 private:
  bool at_line_end() const {
    return at_ >= text_.size() || text_[at_] == '\n' || text_[at_] == '\r';
  }
  bool by_blanks() const { return dialect_.separator == ' '; }
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }
  bool at_field_end() const {
    return at_line_end() || (by_blanks() ? is_blank(text_[at_]) : text_[at_] == dialect_.separator);
  }

  void pass_line_end() {
    at_ += text_.substr(std::min(at_, text_.size()), 2) == "\r\n" ? 2 : 1;
    ++line_;
  }

  void pass_blanks() {
    while (!at_line_end() && is_blank(text_[at_]) && (by_blanks() || !at_field_end())) ++at_;
  }

  void read_record() {
    const std::size_t first_byte = records_.text.size();
    const std::size_t first_field = records_.ends.size();
    const int first_line = line_;
    pass_blanks();
    while (true) {
      if (at_line_end() || text_[at_] != '"' || !read_quoted()) read_plain();
      records_.ends.push_back(records_.text.size());
      if (by_blanks()) pass_blanks();
      if (at_line_end()) break;
      if (!by_blanks()) ++at_;
      pass_blanks();
    }
    pass_line_end();
    if (records_.text.size() == first_byte) {
      records_.ends.resize(first_field);
    } else {
      records_.widths.push_back(static_cast<int>(records_.ends.size() - first_field));
      records_.lines.push_back(first_line);
    }
  }

  void read_plain() {
    const std::size_t start = at_;
    while (!at_field_end()) ++at_;
    std::size_t end = at_;
    while (end > start && is_blank(text_[end - 1])) --end;
    records_.text.append(text_.substr(start, end - start));
  }

  // Leaves everything as it was when the field is not properly quoted.
  bool read_quoted() {
    const std::size_t start = at_;
    const std::size_t first_byte = records_.text.size();
    const int first_line = line_;
    if (copy_to_closing_quote()) {
      if (!by_blanks()) pass_blanks();
      if (at_field_end()) return true;
    }
    at_ = start;
    line_ = first_line;
    records_.text.resize(first_byte);
    if (dialect_.strict_quotes && records_.bad_quote_line == 0) records_.bad_quote_line = line_;
    return false;
  }

  bool copy_to_closing_quote() {
    for (++at_; at_ < text_.size(); ++at_) {
      if (text_[at_] == '"') {
        ++at_;
        if (at_ == text_.size() || text_[at_] != '"') return true;
      } else if (at_line_end()) {
        if (!dialect_.strict_quotes) return false;
        if (text_.substr(at_, 2) != "\r\n") ++line_;
      }
      records_.text.push_back(text_[at_]);
    }
    return false;
  }

  std::string_view text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  int line_ = 1;
  Records records_;
};

// Table k gives the checksum of a byte followed by k zeros.
using CrcTables = std::array<std::array<std::uint32_t, 256>, 4>;

CrcTables make_crc_tables() {
  CrcTables tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t crc = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
      table[byte] = crc;
    }
  }
  return tables;
}

}  // namespace

TextSurvey survey_text(const std::string& path) {
  // Blocks of a fixed length, with one-byte counters, let the compiler use vectors.
  constexpr std::size_t kBlock = 128;
  constexpr std::size_t kChunk = 1024 * kBlock;
  TextSurvey survey;
  std::ifstream file(path, std::ios::binary);
  std::vector<char> chunk(kChunk);
  std::size_t line_feeds = 0;
  while (file.read(chunk.data(), kChunk).gcount() > 0) {
    const auto size = static_cast<std::size_t>(file.gcount());
    std::fill(chunk.data() + size, chunk.data() + kChunk, ' ');
    for (const char* block = chunk.data(); block < chunk.data() + size; block += kBlock) {
      unsigned char feeds = 0;
      unsigned char controls = 0;
      for (std::size_t k = 0; k < kBlock; ++k) {
        feeds += static_cast<unsigned char>(block[k] == '\n');
        controls += static_cast<unsigned char>(is_control(block[k]));
      }
      if (controls > 0) {
        const char* control = std::find_if(block, block + kBlock, is_control);
        return {true, 0, line_feeds + std::count(block, control, '\n') + 1};
      }
      line_feeds += feeds;
    }
    const std::size_t last = std::string_view(chunk.data(), size).find_last_not_of(" \t\r\n");
    if (last != std::string_view::npos) {
      survey.lines = line_feeds - std::count(chunk.data() + last, chunk.data() + size, '\n') + 1;
    }
  }
  survey.readable = file.eof();
  return survey;
}

Records split_records(std::string_view text, Dialect dialect, int skip_lines) {
  return Splitter(text, dialect).split(skip_lines);
}

std::uint32_t update_crc32(std::uint32_t crc, const unsigned char* bytes, std::size_t size) {
  static const CrcTables tables = make_crc_tables();
  crc = ~crc;
  for (; size >= 4; size -= 4, bytes += 4) {
    crc = tables[3][(crc ^ bytes[0]) & 255] ^ tables[2][((crc >> 8) ^ bytes[1]) & 255] ^
          tables[1][((crc >> 16) ^ bytes[2]) & 255] ^ tables[0][(crc >> 24) ^ bytes[3]];
  }
  for (; size > 0; --size, ++bytes) crc = tables[0][(crc ^ *bytes) & 255] ^ (crc >> 8);
  return ~crc;
}

}  // namespace multirecip
