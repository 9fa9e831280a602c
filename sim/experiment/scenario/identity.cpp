#include "sim/experiment/scenario/identity.hpp"

#include <cstring>
#include <map>

#include "sim/support/files/files.hpp"
#include "sim/support/fork_safety.hpp"
#include "sim/support/system.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

u64 digest_of_code(const std::string& path) {
  static std::map<std::string, u64> known;
  const auto lock = detail::lock_process_state();
  if (const auto found = known.find(path); found != known.end()) return found->second;
  const std::string bytes = read_bytes(path, std::numeric_limits<std::size_t>::max());
  Hash hash;
  for (std::size_t at = 0; at < bytes.size(); at += sizeof(u64)) {
    u64 word = 0;
    std::memcpy(&word, bytes.data() + at, std::min(sizeof word, bytes.size() - at));
    hash.add(word);
  }
  return known[path] = hash.value();
}

}  // namespace

std::string program_identity(const ProtocolEntry& protocol) {
  if (protocol.is_built_in) return "built-in";
  if (protocol.identity) return protocol.identity();
  const auto* const function = protocol.make.target<std::unique_ptr<Program> (*)(Setup&)>();
  const void* const code =
      function != nullptr ? reinterpret_cast<const void*>(*function) : &protocol.make.target_type();
  Hash hash;
  for (const std::string& file : detail::files_with_code_at(code)) hash.add(digest_of_code(file));
  return hex(hash.value());
}

u64 instance_digest(const Instance& instance, bool with_edge_inputs) {
  if (instance.part) return instance.part->digest;
  Hash hash;
  hash.add(instance.decimals).add(instance.graph.vertices()).add(instance.graph.hyperedges());
  for (const Weight weight : instance.graph.weights) hash.add(weight);
  for (const u32 first : instance.graph.first) hash.add(first);
  for (const u32 pin : instance.graph.pins) hash.add(pin);
  hash.add(instance.edge_weights.decimals);
  for (const i64 weight : instance.edge_weights.values) hash.add(static_cast<u64>(weight));
  for (const InputTable::Cells& column : instance.inputs.columns) {
    hash.add(column.name);
    for (const std::string& cell : column.by_node) hash.add(cell);
  }
  if (instance.is_directed()) hash.add("directed");
  for (const bool is_one_way : instance.is_one_way) hash.add(u64{is_one_way ? 1U : 0U});
  for (const i64 weight : instance.edge_weights.by_arc) hash.add(static_cast<u64>(weight));
  if (!with_edge_inputs) return hash.value();
  for (const EdgeColumn& column : instance.edge_inputs) {
    hash.add(column.name);
    for (const double value : column.values) hash.add(std::bit_cast<u64>(value));
  }
  return hash.value();
}

void require_same_on_all_ranks(Ranks& ranks, const Possessions& own) {
  const std::vector<Possessions> all = ranks.share(own);
  const auto digest = &Possessions::value_type::second;
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    const auto [first, other] = std::ranges::mismatch(all[0], all[rank], {}, digest, digest);
    if (first == all[0].end() && other == all[rank].end()) continue;
    throw InputError(cat((first != all[0].end() ? first : other)->first, " differs between rank 0 and rank ",
                         rank, "; give all ranks the same"));
  }
}

}  // namespace congest
