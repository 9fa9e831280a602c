#include "protocols/blocks/mailbox.hpp"

namespace congest {

Letter::Letter(const Mail& mail) {
  BitReader bits = mail.bits();
  if (bits.size() <= slot_bits) {
    slot_ = length_mark(bits.size()) | bits.word(0);
  } else {
    long_ = std::make_unique<BitWriter>();
    long_->append(bits, bits.size());
  }
}

BitReader Letter::bits() const {
  const u32 size = marked_length(slot_);
  return long_ ? long_->reader() : BitReader(slot_ & low_bits(size), size);
}

Mailbox::Mailbox(Node& node) : node_(node), oldest_(node.degree()) {
  if (detail::Turn::current().is_at_start()) keep_inbox();
}

Mailbox::Pickup Mailbox::from(Port port) {
  node_.require_port(port);
  detail::Turn::current().require_all_awaited();
  return {*this, port};
}

bool Mailbox::Pickup::opens() {
  mailbox_.keep_inbox();
  return mailbox_.has(port_);
}

[[gnu::flatten]] void Mailbox::keep_inbox() {
  for (const Mail mail : node_.inbox()) {
    node_.require_port(mail.port());
    if (mail.size() <= slot_bits && !has(mail.port())) {
      oldest_[mail.port()] = Letter(mail).slot_;
      continue;
    }
    if (!others_) others_ = std::make_unique<std::multimap<Port, Letter>>();
    others_->emplace(mail.port(), mail);
  }
}

Letter Mailbox::take(Port port) {
  if (oldest_[port] != no_message) return Letter(std::exchange(oldest_[port], no_message));
  Letter letter = std::move(others_->extract(others_->lower_bound(port)).mapped());
  if (others_->empty()) others_.reset();
  return letter;
}

}  // namespace congest
