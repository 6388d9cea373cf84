"""Each kind of result: its partition, its public class and the function that makes it."""
