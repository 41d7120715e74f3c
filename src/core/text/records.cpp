#include "core/text/records.h"

#include <algorithm>
#include <utility>

namespace multirecip {
namespace {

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

}  // namespace

Records split_records(std::string_view text, Dialect dialect, int skip_lines) {
  return Splitter(text, dialect).split(skip_lines);
}

}  // namespace multirecip
