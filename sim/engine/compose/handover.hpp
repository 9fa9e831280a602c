// What passes from a protocol to the program that follows it.
#pragma once

#include "sim/engine/adapter/builder.hpp"
#include "sim/model/message/tags.hpp"

namespace congest::detail {

/// The message by which a node says that all it sends from now on belongs to the second protocol.
class DoneMarker {
 public:
  /// Declares the shortest string that none of the plan's kinds so far can be taken for.
  DoneMarker(Setup& setup, const std::string& first, const std::string& second);

  const Signal& kind() const { return kind_; }
  /// Must see each string that a link carries, up to the marker.
  bool is(BitReader bits, u32 end, UnfinishedMessages& unfinished) const;

 private:
  bool could_be_sent(const std::string& text, u64 budget) const;
  Signal declare(Setup& setup) const;

  std::vector<KindInfo> earlier_kinds_;
  std::optional<Splitter> splitter_;  ///< If the first protocol shares links.
  Signal kind_;
};

/// Makes a node's outputs the inputs of those names that the second protocol asks for.
class OutputsToInputs {
 public:
  /// Marks those of the plan's inputs, from this index on, that the first protocol gives.
  OutputsToInputs(const Description& description, const Program& first, Plan& plan, std::size_t first_input);

  void pass_on(const Program& first, Lane& lane, u32 side, u64 nodes) const;

 private:
  struct Wanted {
    InputRequest request;
    u32 slot;
    std::size_t column;
    OutputColumn meaning;
  };
  std::array<std::vector<Wanted>, 2> by_side_;
};

}  // namespace congest::detail
