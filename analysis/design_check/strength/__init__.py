"""The wall's own strength: level cuts, the slabs of toe and heel, and what its material may bear."""
