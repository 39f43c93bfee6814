// The macros of Qt and Windows that take common words.
#pragma once

// These are the slowest to parse, a hundred times over.
#include <algorithm>
#include <chrono>
#include <functional>
#include <ranges>
#include <string>
#include <thread>
#include <vector>

#define emit
#define slots
#define signals public
#define near
#define far
#define small char
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
