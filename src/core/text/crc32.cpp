#include "core/text/crc32.h"

#include <array>

namespace multirecip {
namespace {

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
