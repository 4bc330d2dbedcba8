// Fixtures run side by side. One that changes what the whole process shares, such as the console, is NonParallelizable.
[assembly: Parallelizable(ParallelScope.Fixtures)]
