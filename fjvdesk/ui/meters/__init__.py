"""All the utility's meters, their checks, and swapped or faulty meters."""
