#include "protocols/blocks/mailbox.hpp"

namespace congest {

Letter::Letter(const Mail& mail) {
  BitReader bits = mail.bits();
  if (bits.size() < 64) {
    marked_ = u64{1} << bits.size() | bits.word(0);
  } else {
    long_ = std::make_unique<BitWriter>();
    long_->append(bits, bits.size());
  }
}

BitReader Letter::bits() const {
  const u32 size = bits_for(marked_ >> 1);
  return long_ ? long_->reader() : BitReader(marked_ & low_bits(size), size);
}

Mailbox::Mailbox(Node& node) : node_(node), oldest_(std::make_unique<u64[]>(node.degree())) {
  if (detail::Turn::current().is_at_start()) keep_inbox();
}

Mailbox::Pickup Mailbox::from(Port port) {
  static_cast<void>(node_.is_live(port));  // Throws if there is no such port.
  detail::Turn::current().require_all_awaited();
  return {*this, port};
}

bool Mailbox::Pickup::opens() {
  mailbox_.keep_inbox();
  return mailbox_.has(port_);
}

void Mailbox::keep_inbox() {
  for (const Mail mail : node_.inbox()) {
    if (mail.size() < 64 && !has(mail.port())) {
      oldest_[mail.port()] = Letter(mail).marked_;
      continue;
    }
    if (!others_) others_ = std::make_unique<std::multimap<Port, Letter>>();
    others_->emplace(mail.port(), mail);
  }
}

Letter Mailbox::take(Port port) {
  if (oldest_[port] != 0) return Letter(std::exchange(oldest_[port], 0));
  Letter letter = std::move(others_->extract(others_->lower_bound(port)).mapped());
  if (others_->empty()) others_.reset();
  return letter;
}

}  // namespace congest
