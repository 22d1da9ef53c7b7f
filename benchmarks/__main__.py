from benchmarks import scale, signoff, speed

speed.main()
scale.main()
signoff.main()
