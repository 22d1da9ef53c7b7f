"""What a vector set would notice, found by running the datapath with one thing wrong."""
