#include "core/file.h"

#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>

#include "support/errors.h"
#include "support/files.h"

namespace vitrail::test {
namespace {

TEST(File, OnlyRegularFilesWithinTheLimitAreRead) {
  TempFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  EXPECT_THAT([&] { return readFile(folder / "pipe", 100); }, ThrowsError(ErrorCode::fileAccess, "not a regular file"));
  EXPECT_THAT([&] { return readFile(folder.path(), 100); }, ThrowsError(ErrorCode::fileAccess, "folder"));
  EXPECT_THAT([&] { return readFile(folder / "gone", 100); }, ThrowsError(ErrorCode::fileAccess, "gone"));
  EXPECT_THAT([&] { return readFile(folder.write("big", "12345"), 4); }, ThrowsError(ErrorCode::limitExceeded, "big"));
  EXPECT_EQ(readFile(folder / "big", 5), "12345");
}

TEST(File, AFullDiskLeavesTheOldFileWhole) {
  TempFolder folder;
  const auto file = folder.write("picture", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{1000, usual.rlim_max};
  ASSERT_NE(std::signal(SIGXFSZ, SIG_IGN), SIG_ERR);
  setrlimit(RLIMIT_FSIZE, &tight);
  EXPECT_THAT([&] { writeFile(file, std::string(2000, 'x')); }, ThrowsError(ErrorCode::fileAccess, "picture"));
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_EQ(contentsOf(file), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(File, WritingFollowsALink) {
  TempFolder folder;
  std::filesystem::create_symlink(folder.write("real", "old"), folder / "link");
  writeFile(folder / "link", "new");
  EXPECT_EQ(contentsOf(folder / "real"), "new");
}

}  // namespace
}  // namespace vitrail::test
