from benchmarks import scale, speed

speed.main()
scale.main()
