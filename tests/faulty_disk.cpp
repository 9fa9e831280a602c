// Preloaded into the program, this makes the calls named in $FAULTY fail as on a bad or a network disk.
#include <dlfcn.h>
#include <sys/types.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace {

template <class... Arguments>
int call(const char* name, int error, Arguments... arguments) {
  const char* faulty = std::getenv("FAULTY");
  if (faulty == nullptr || std::strstr(faulty, name) == nullptr)
    return reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
  errno = error;
  return -1;
}

}  // namespace

extern "C" int fsync(int file) { return call("fsync", EIO, file); }
extern "C" int flock(int file, int operation) { return call("flock", ENOSYS, file, operation); }
extern "C" int lockf(int file, int operation, off_t length) {
  return call("lockf", ENOLCK, file, operation, length);
}
