silence: 1h
retire-after: 60
graph-every: 5
networks:
  calm:
    window: 40
    slide: 2
    lag: 3
  mill:
    graph-every: 20
