"""What an RTL must output, and how well a set of vectors would show that it does not."""
