// Some columns of a large table, a chunk of its text at a time.
#ifndef MULTIRECIP_CORE_TEXT_COLUMNS_H
#define MULTIRECIP_CORE_TEXT_COLUMNS_H

#include <cstddef>
#include <string>
#include <vector>

#include "core/text/encode.h"

namespace multirecip {

struct ColumnRequest {
  char separator = ',';
  std::size_t width = 0;               // the fields of every record
  std::size_t header_width = 0;        // fields past these must be empty
  std::vector<std::size_t> positions;  // from 0, and below `width`
  std::vector<bool> wants_numbers;     // for each position
  bool point_is_decimal = true;        // "1.234" needs no second thought
  std::size_t sieve = 0;               // records with one of `unwanted` here are passed over
  std::vector<std::string> unwanted;   // sorted
  std::size_t first_line = 1;
  std::size_t header_line = 0;  // the lines up to this one are passed over
  bool is_last = false;         // no text follows
};

enum class ChunkFault { kNone, kBinary, kQuote, kWidth };

struct Chunk {
  std::vector<ChunkColumn> columns;
  std::vector<double> lines;
  std::size_t used = 0;       // the bytes before the first record that is unfinished or faulty
  std::size_t next_line = 0;  // that record's line, or the fault's
  bool in_quotes = false;     // the unfinished record stops within a quoted field
  ChunkFault fault = ChunkFault::kNone;
};

// Splits as split_records() does with strict quotes. The separator is not a space.
Chunk read_chunk(const std::string& text, const ColumnRequest& request);

}  // namespace multirecip

#endif
