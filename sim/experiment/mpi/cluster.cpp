#include "sim/experiment/mpi/cluster.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "sim/support/errors.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

#ifdef CONGEST_WITH_MPI
#include <mpi.h>
#endif

namespace congest {
namespace {

/// How many processes the launcher says that it started. Empty if it does not say.
std::string launched_size() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"})
    if (const char* size = std::getenv(name)) return size;
  return "";
}

/// Starting MPI takes a noticeable time, so it is started only under a launcher that offers it.
bool launched_with_others() {
  const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
  return launched_size() != "1" &&
         std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"}, is_set);
}

void compare_with_launcher(u32 ranks) {
  if (const std::string size = launched_size(); !size.empty() && size != cat(ranks))
    log::warning(cat(
        "the launcher started ", printable(size), " processes, but MPI sees ", ranks,
        ", so work may be done several times over; use the launcher of the MPI that congest was built with"));
}

#ifdef CONGEST_WITH_MPI

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    incoming_.resize(size());
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  ~MpiCluster() override { MPI_Finalize(); }

  u32 rank() const override { return static_cast<u32>(rank_); }
  u32 size() const override { return static_cast<u32>(size_); }

  void exchange(std::vector<Words>& batches) override {
    std::vector<i64> lengths;
    lengths.reserve(size());
    for (const Words& batch : batches) {
      if (batch.size() > std::numeric_limits<int>::max())
        throw InputError("a batch between two ranks is past the limit of 16 GiB");
      lengths.push_back(static_cast<i64>(batch.size()));
    }
    lengths = announce(lengths, {});
    if (failure_) throw ClusterFailure(*failure_);
    std::vector<MPI_Request> requests;
    for (u32 peer = 0; peer < size(); ++peer) {
      if (peer == rank()) continue;
      const auto other = static_cast<int>(peer);
      Words& in = incoming_[peer];
      in.resize(static_cast<std::size_t>(lengths[peer]));
      MPI_Irecv(in.data(), static_cast<int>(in.size()), MPI_UINT64_T, other, batch_tag, MPI_COMM_WORLD,
                &requests.emplace_back());
      MPI_Isend(batches[peer].data(), static_cast<int>(batches[peer].size()), MPI_UINT64_T, other, batch_tag,
                MPI_COMM_WORLD, &requests.emplace_back());
    }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
    for (u32 peer = 0; peer < size(); ++peer)
      if (peer != rank()) batches[peer].swap(incoming_[peer]);
  }

  ClusterFailure conclude(int status, const std::string& message) override {
    if (!failure_) announce(std::vector<i64>(size(), -status), message);
    return failure_.value_or(ClusterFailure{0, ""});
  }

  void send(u32 to, const std::string& text) override {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, static_cast<int>(to), letter_tag,
             MPI_COMM_WORLD);
  }

  std::optional<Letter> receive() override {
    int waiting = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, letter_tag, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return {};
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    Letter letter{static_cast<u32>(status.MPI_SOURCE), std::string(static_cast<std::size_t>(length), '\0')};
    MPI_Recv(letter.text.data(), length, MPI_CHAR, status.MPI_SOURCE, letter_tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return letter;
  }

 private:
  static constexpr int batch_tag = 1;
  static constexpr int letter_tag = 2;

  /// Tells each rank the length of its batch. A negative length is the exit status of a rank that failed.
  std::vector<i64> announce(const std::vector<i64>& lengths, std::string message) {
    std::vector<i64> heard(size());
    MPI_Alltoall(lengths.data(), 1, MPI_INT64_T, heard.data(), 1, MPI_INT64_T, MPI_COMM_WORLD);
    for (u32 peer = 0; peer < size() && !failure_; ++peer) {
      if (heard[peer] >= 0) continue;
      auto length = static_cast<int>(message.size());
      MPI_Bcast(&length, 1, MPI_INT, static_cast<int>(peer), MPI_COMM_WORLD);
      message.resize(static_cast<std::size_t>(length));
      MPI_Bcast(message.data(), length, MPI_CHAR, static_cast<int>(peer), MPI_COMM_WORLD);
      const std::string origin = peer == 0 || message.empty() ? "" : "rank " + std::to_string(peer) + ": ";
      failure_ = {static_cast<int>(-heard[peer]), origin + message};
    }
    return heard;
  }

  int rank_ = 0;
  int size_ = 1;
  std::vector<Words> incoming_;
  std::optional<ClusterFailure> failure_;
};

#endif

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  if (!launched_with_others()) {
    compare_with_launcher(1);
    return nullptr;
  }
#ifdef CONGEST_WITH_MPI
  auto cluster = std::make_unique<MpiCluster>();
  if (cluster->rank() == 0) compare_with_launcher(cluster->size());
  return cluster->size() > 1 ? std::move(cluster) : nullptr;
#else
  throw InputError("this build has no MPI; install it (Debian: libopenmpi-dev) and build again");
#endif
}

}  // namespace congest
