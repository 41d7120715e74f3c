// The checksum that zip archives keep, which R does not offer.
#ifndef MULTIRECIP_CORE_TEXT_CRC32_H
#define MULTIRECIP_CORE_TEXT_CRC32_H

#include <cstddef>
#include <cstdint>

namespace multirecip {

// Continues a checksum; start from 0.
std::uint32_t update_crc32(std::uint32_t crc, const unsigned char* bytes, std::size_t size);

}  // namespace multirecip

#endif
