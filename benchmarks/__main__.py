from benchmarks import budget, capture_memory, scale, signoff, speed, whole

speed.main()
whole.main()
scale.main()
capture_memory.main()
signoff.main()
budget.main()
