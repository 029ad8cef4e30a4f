apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: allocator
spec:
  serviceName: allocator-peers
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: allocator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: allocator
    spec:
      automountServiceAccountToken: false
      # The links would be ALLOCATOR_* variables, which read as options.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: allocator
      containers:
        - name: allocator
          image: allocator
          args: [serve, --config, /etc/allocator/client.properties]
          envFrom:
            - configMapRef:
                name: allocator
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            # Static membership: a restarted pod gets its zones back with no rebalance.
            - name: ALLOCATOR_INSTANCE_ID
              value: $(POD_NAME)
            - name: ALLOCATOR_HTTP_ADVERTISED_HOST
              value: $(POD_NAME).allocator-peers
            - name: ALLOCATOR_HTTP_TOKEN
              valueFrom:
                secretKeyRef:
                  name: allocator
                  key: token
            - name: ALLOCATOR_HTTP_READ_TOKEN
              valueFrom:
                secretKeyRef:
                  name: allocator
                  key: read-token
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            timeoutSeconds: 5
            failureThreshold: 6
          # It takes three failures, so that a short rebalance does not take every pod out at once.
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 3
          resources:
            requests:
              cpu: "2"
              memory: 2Gi
            limits:
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /data
            - name: tmp
              mountPath: /tmp
            - name: client
              mountPath: /etc/allocator
              readOnly: true
      volumes:
        - name: tmp
          emptyDir: {}
        - name: client
          secret:
            secretName: allocator
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
