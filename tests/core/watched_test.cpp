#include "core/watched.h"

#include <gmock/gmock.h>

namespace vitrail::test {
namespace {

struct Thing final : Watched {};

std::vector<std::uint32_t> takeAll(Inbox& inbox) {
  std::vector<std::uint32_t> tokens;
  inbox.take(tokens);
  return tokens;
}

}  // namespace

TEST(Watched, PostsEachTokenOnceForChangesAndAgainAtDestruction) {
  const auto inbox = std::make_shared<Inbox>();
  {
    Thing thing;
    thing.watch(inbox, 7);
    thing.markChanged();
    thing.markChanged();
    EXPECT_EQ(thing.revision(), 3U);
    EXPECT_THAT(takeAll(*inbox), ::testing::ElementsAre(7));
    EXPECT_THAT(takeAll(*inbox), ::testing::IsEmpty());
  }
  EXPECT_THAT(takeAll(*inbox), ::testing::ElementsAre(7));
}

TEST(Watched, SkipsWatchersThatLeftOrDied) {
  Thing thing;
  const auto inbox = std::make_shared<Inbox>();
  thing.watch(inbox, 1);
  thing.watch(inbox, 2);
  thing.watch(std::make_shared<Inbox>(), 3);
  thing.unwatch(*inbox, 1);
  thing.markChanged();
  EXPECT_THAT(takeAll(*inbox), ::testing::ElementsAre(2));
}

}  // namespace vitrail::test
