#pragma once

// Marks what a shared library exports. All else in it is hidden. A Windows DLL exports everything instead.
#if defined(__GNUC__) && !defined(_WIN32)
#define VITRAIL_API __attribute__((visibility("default")))
#define VITRAIL_HIDDEN __attribute__((visibility("hidden")))
#else
#define VITRAIL_API
#define VITRAIL_HIDDEN
#endif
