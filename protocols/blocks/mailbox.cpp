#include "protocols/blocks/mailbox.hpp"

namespace congest {

Letter::Letter(const Mail& mail) : size_(mail.size()), word_(mail.bits().word(0)) {
  const BitReader bits = mail.bits();
  if (bits.word_count() == 1) return;
  words_ = std::make_unique<u64[]>(bits.word_count());
  for (u64 index = 0; index < bits.word_count(); ++index) words_[index] = bits.word(index);
}

Mailbox::Mailbox(Node& node) : node_(node) {
  if (detail::Turn::current().is_at_start()) keep(node.inbox());
}

Task<Letter> Mailbox::from(Port port) {
  static_cast<void>(node_.is_live(port));  // Throws if there is no such port.
  while (!letters_.contains(port)) keep(co_await node_.next_mail());
  co_return std::move(letters_.extract(letters_.lower_bound(port)).mapped());
}

void Mailbox::keep(const Inbox& inbox) {
  for (const Mail mail : inbox) letters_.emplace(mail.port(), mail);
}

}  // namespace congest
