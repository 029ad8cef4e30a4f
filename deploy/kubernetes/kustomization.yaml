apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - statefulset.yaml
  - services.yaml
  - disruption-budget.yaml
images:
  - name: allocator
    newTag: 1.2.0
configMapGenerator:
  - name: allocator
    literals:
      - ALLOCATOR_BOOTSTRAP_SERVER=kafka:9092
      - ALLOCATOR_SCHEMA_REGISTRY=http://schema-registry:8081
      - ALLOCATOR_PARTITIONS=12
      - ALLOCATOR_STANDBY_REPLICAS=1
