sources:
  - name: till
    schema: main
    tables:
      - name: sales
