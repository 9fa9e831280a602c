// A forked child has only the thread that forked. A lock that another thread held would stay locked for ever.
#pragma once

#include <mutex>

namespace congest::detail {

/// The one lock for short work on state of the whole process. A fork waits for it.
std::unique_lock<std::recursive_mutex> lock_process_state();

/// For long work, which a fork must not wait for. In the child the mutex, which must be static, is free.
void free_after_fork(std::mutex& mutex);

}  // namespace congest::detail
