#pragma once

#include <barrier>
#include <functional>
#include <thread>

#include "sim/engine/run/run.hpp"
#include "sim/model/ranks.hpp"

namespace congest::test {

/// Runs `work` on that many ranks, each a thread. It must not throw, nor use Catch's macros.
inline void on_ranks(u32 count, const std::function<void(Ranks&)>& work) {
  struct Shared {
    std::barrier<> meeting;
    std::vector<std::vector<Words>> sent;
  } shared{std::barrier<>(count), std::vector<std::vector<Words>>(count)};

  class Member final : public Ranks {
   public:
    Member(Shared& shared, u32 rank) : shared_(shared), rank_(rank) {}
    u32 rank() const override { return rank_; }
    u32 size() const override { return static_cast<u32>(shared_.sent.size()); }
    void exchange(std::vector<Words>& batches) override {
      shared_.sent[rank_] = batches;
      shared_.meeting.arrive_and_wait();
      for (u32 from = 0; from < size(); ++from) batches[from] = shared_.sent[from][rank_];
      shared_.meeting.arrive_and_wait();
    }

   private:
    Shared& shared_;
    u32 rank_;
  };

  std::vector<std::thread> threads;
  threads.reserve(count);
  for (u32 rank = 0; rank < count; ++rank) {
    threads.emplace_back([&, rank] {
      Member member(shared, rank);
      work(member);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

/// The result of rank 0. A single rank runs as a plain process does.
inline RunResult run_on_ranks(u32 ranks, const ProtocolEntry& protocol, const Instance& instance,
                              const RunOptions& options) {
  if (ranks == 1) return run(protocol, instance, options);
  RunResult first;
  on_ranks(ranks, [&](Ranks& own) {
    RunOptions of_rank = options;
    of_rank.ranks = &own;
    RunResult result = run(protocol, instance, of_rank);
    if (own.rank() == 0) first = std::move(result);
  });
  return first;
}

}  // namespace congest::test
