#include "core/text/columns.h"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "core/text/encode.h"

namespace multirecip {
namespace {

// The zero that ends a std::string is such a byte, so it stops every scan.
bool is_binary(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte < 9 || (byte > 13 && byte < 32);
}

bool ends_line(char c) { return c == '\n' || c == '\r'; }

using Stops = std::array<bool, 256>;

Stops stops_at(char mark) {
  Stops stops{};
  for (int byte = 0; byte < 256; ++byte) {
    const auto c = static_cast<char>(byte);
    stops[byte] = c == mark || ends_line(c) || is_binary(c);
  }
  return stops;
}

const char* scan(const char* at, const Stops& stops) {
  while (!stops[static_cast<unsigned char>(*at)]) ++at;
  return at;
}

class ChunkReader {
 public:
  ChunkReader(const std::string& text, const ColumnRequest& request)
      : request_(request),
        plain_stops_(stops_at(request.separator)),
        quoted_stops_(stops_at('"')),
        begin_(text.c_str()),
        end_(begin_ + text.size()),
        at_(begin_),
        line_(request.first_line),
        kept_(request.positions.size()) {}

  Chunk read() {
    while (line_ <= request_.header_line && at_ < end_) {
      while (at_ < end_ && !ends_line(*at_)) ++at_;
      pass_line_end();
    }
    do {
      chunk_.used = at_ - begin_;
      chunk_.next_line = line_;
    } while (at_ < end_ && split_record() && take_record());
    for (std::size_t k = 0; k < kept_.size(); ++k) {
      chunk_.columns.push_back(
          encode_column(kept_[k], request_.wants_numbers[k], request_.point_is_decimal));
    }
    return std::move(chunk_);
  }

 private:
  bool fail(ChunkFault fault, std::size_t line) {
    chunk_.fault = fault;
    chunk_.next_line = line;
    return false;
  }

  bool is_blank(char c) const { return c == ' ' || (c == '\t' && request_.separator != '\t'); }

  void pass_blanks() {
    while (is_blank(*at_)) ++at_;
  }

  void pass_line_end() {
    if (at_ < end_) at_ += at_[0] == '\r' && at_[1] == '\n' ? 2 : 1;
    ++line_;
  }

  // False if the record is faulty, or may go on in the next chunk.
  bool split_record() {
    fields_.clear();
    for (;; ++at_) {
      pass_blanks();
      if (*at_ != '"') {
        split_plain();
      } else if (!split_quoted()) {
        return false;
      }
      if (*at_ != request_.separator) break;
    }
    if (at_ < end_ && is_binary(*at_)) return fail(ChunkFault::kBinary, line_);
    if (!request_.is_last && at_ + (*at_ == '\r' ? 1 : 0) == end_) return false;
    pass_line_end();
    return true;
  }

  void split_plain() {
    const char* start = at_;
    const char* stop = at_ = scan(at_, plain_stops_);
    while (stop > start && is_blank(stop[-1])) --stop;
    fields_.emplace_back(start, stop - start);
  }

  bool split_quoted() {
    const std::size_t first_line = line_;
    const char* start = at_ + 1;
    bool has_quotes = false;
    for (at_ = scan(start, quoted_stops_); at_[0] != '"' || at_[1] == '"';
         at_ = scan(at_, quoted_stops_)) {
      if (at_ == end_) {
        chunk_.in_quotes = true;
        return request_.is_last && fail(ChunkFault::kQuote, first_line);
      }
      if (is_binary(*at_)) return fail(ChunkFault::kBinary, line_);
      if (*at_ == '"') {
        has_quotes = true;
        at_ += 2;
      } else {
        pass_line_end();
      }
    }
    const std::string_view field(start, at_++ - start);
    if (line_ > first_line && holds_rows(field)) return fail(ChunkFault::kQuote, first_line);
    fields_.push_back(has_quotes ? undouble_quotes(field) : field);
    pass_blanks();
    return plain_stops_[static_cast<unsigned char>(*at_)] || fail(ChunkFault::kQuote, first_line);
  }

  // Two ditto marks in a column read as one quoted field, with the rows between them in it.
  bool holds_rows(std::string_view field) const {
    const std::size_t separators = std::count(field.begin(), field.end(), request_.separator);
    return separators + 1 >= request_.width &&
           (field[0] == request_.separator || ends_line(field[0]));
  }

  std::string_view undouble_quotes(std::string_view field) {
    std::string& text = undoubled_.emplace_back();
    for (std::size_t k = 0; k < field.size(); k += field[k] == '"' ? 2 : 1) text += field[k];
    return text;
  }

  bool is_empty_from(std::size_t first) const {
    return std::all_of(fields_.begin() + std::min(first, fields_.size()), fields_.end(),
                       [](std::string_view field) { return field.empty(); });
  }

  bool take_record() {
    if (is_empty_from(0)) return true;
    if (fields_.size() != request_.width || !is_empty_from(request_.header_width)) {
      return fail(ChunkFault::kWidth, chunk_.next_line);
    }
    const auto& unwanted = request_.unwanted;
    if (std::binary_search(unwanted.begin(), unwanted.end(), fields_[request_.sieve])) return true;
    for (std::size_t k = 0; k < kept_.size(); ++k) {
      kept_[k].push_back(fields_[request_.positions[k]]);
    }
    chunk_.lines.push_back(static_cast<double>(chunk_.next_line));
    return true;
  }

  const ColumnRequest& request_;
  const Stops plain_stops_;
  const Stops quoted_stops_;
  const char* const begin_;
  const char* const end_;
  const char* at_;
  std::size_t line_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> undoubled_;
  std::vector<std::vector<std::string_view>> kept_;
  Chunk chunk_;
};

}  // namespace

Chunk read_chunk(const std::string& text, const ColumnRequest& request) {
  return ChunkReader(text, request).read();
}

}  // namespace multirecip
