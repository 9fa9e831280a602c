#include "sim/model/message/bits.hpp"

namespace congest {

void BitReader::fail_past_end() { throw ProtocolError("read past the end of a message"); }
void BitReader::fail_expired() { throw ProtocolError("the bits of a message were kept past its round"); }

}  // namespace congest
