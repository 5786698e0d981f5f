"""What NeuroSky's formats share: the packet decoder, and finding lost samples without a counter."""
