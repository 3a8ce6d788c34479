#pragma once

#include "read/source/diagnostic.hpp"

#include <string_view>

// Standard output and standard error.
namespace codb {

/// Occupies any of descriptors 0 to 2 that is closed. Otherwise a file of results might be opened
/// as 2, and get the messages too. To read or write such a descriptor still fails.
void reserve_standard_descriptors();

[[nodiscard]] bool is_terminal(int descriptor);
/// The path that standard output leads to, if the system tells; otherwise empty.
[[nodiscard]] std::string file_of_standard_output();
/// At a terminal only, and not if NO_COLOR is set.
[[nodiscard]] bool wants_colour(int descriptor);

/// False if the write fails, with the reason in errno.
[[nodiscard]] bool write_all(int descriptor, std::string_view text);

/// If it fails the process ends: quietly for a closed pipe, otherwise with a message and status 2.
void write_standard_output(std::string_view text);
void write_standard_error(std::string_view text);
void show(const Diagnostic& diagnostic);
/// For a terminal. It takes the place of any progress line, and any thread may call it.
void show_hint(std::string_view file, std::string_view hint);
/// For a fault that belongs to no input.
void show_error(const Message& message);

} // namespace codb
