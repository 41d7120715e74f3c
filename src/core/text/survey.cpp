#include "core/text/survey.h"

#include <algorithm>
#include <fstream>
#include <string_view>
#include <vector>

namespace multirecip {
namespace {

bool is_control(unsigned char byte) {
  return static_cast<bool>(static_cast<int>(byte < 32) &
                           static_cast<int>(static_cast<unsigned char>(byte - 9) > 4));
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

}  // namespace multirecip
