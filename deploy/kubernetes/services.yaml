apiVersion: v1
kind: Service
metadata:
  name: allocator
spec:
  selector:
    app.kubernetes.io/name: allocator
  ports:
    - name: http
      port: 8080
      targetPort: http
---
# Instances find each other here, to pass on look-ups.
apiVersion: v1
kind: Service
metadata:
  name: allocator-peers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: allocator
  ports:
    - name: http
      port: 8080
      targetPort: http
