"""Life-cycle factors as people and tools get them."""
