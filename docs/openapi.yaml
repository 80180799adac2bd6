openapi: 3.0.3
info:
  title: gdplanner
  version: 0.2.0
  description: Contracts, quotes and capacity for guaranteed advertising.
paths:
  /api/v1/actuals/:
    get:
      operationId: actuals_list
      parameters:
      - in: query
        name: contract
        schema:
          type: integer
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - actuals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedActualList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: What the ad server delivered, by contract and day
    post:
      operationId: actuals_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - actuals
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ActualsFileRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ActualsImport'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Import a file
      description: A contract's day replaces the one that is stored.
  /api/v1/adjustments/:
    get:
      operationId: adjustments_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - adjustments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAdjustmentList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Changes to a computed forecast, for an audience and some dates
    post:
      operationId: adjustments_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - adjustments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AdjustmentRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjustment'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a correction, and forecast again
  /api/v1/adjustments/{id}/:
    delete:
      operationId: adjustments_destroy
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - adjustments
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Remove a correction, and forecast again
  /api/v1/advertisers/:
    get:
      operationId: advertisers_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: search
        schema:
          type: string
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - advertisers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAdvertiserList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Advertisers
      description: Names that differ only in case or spacing are one advertiser.
    post:
      operationId: advertisers_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - advertisers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AdvertiserInputRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Advertiser'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add an advertiser
      description: A contract that names a new one adds it too.
  /api/v1/advertisers/{id}/:
    get:
      operationId: advertisers_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - advertisers
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Advertiser'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Advertisers
      description: Names that differ only in case or spacing are one advertiser.
    patch:
      operationId: advertisers_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - advertisers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedAdvertiserInputRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Advertiser'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Rename an advertiser
  /api/v1/amendments/:
    get:
      operationId: amendments_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: order
        schema:
          type: integer
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: status
        schema:
          type: string
          enum:
          - approved
          - pending
          - rejected
          - replaced
          - withdrawn
        description: |-
          * `pending` - Pending
          * `approved` - Approved
          * `rejected` - Rejected
          * `withdrawn` - Withdrawn
          * `replaced` - Replaced
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - amendments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAmendmentList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Changes to signed terms that sales have asked for
  /api/v1/amendments/{id}/:
    get:
      operationId: amendments_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - amendments
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Amendment'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Changes to signed terms that sales have asked for
  /api/v1/amendments/{id}/approve/:
    post:
      operationId: amendments_approve_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - amendments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Amendment'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Put it into force
      description: If it doesn't fit the book as it is now, the answer is 409.
  /api/v1/amendments/{id}/reject/:
    post:
      operationId: amendments_reject_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - amendments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Amendment'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Turn it down, with a reason
  /api/v1/amendments/{id}/withdraw/:
    post:
      operationId: amendments_withdraw_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - amendments
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Amendment'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Take it back
  /api/v1/attributes/:
    get:
      operationId: attributes_list
      tags:
      - attributes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Attribute'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: What contracts can target
  /api/v1/audiences/:
    get:
      operationId: audiences_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: name
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - audiences
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSavedAudienceList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Targeting saved under a name
      description: To use one, send its `targeting` with a contract.
    post:
      operationId: audiences_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - audiences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SavedAudienceRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedAudience'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Save an audience
  /api/v1/audiences/{id}/:
    get:
      operationId: audiences_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - audiences
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedAudience'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Targeting saved under a name
      description: To use one, send its `targeting` with a contract.
    patch:
      operationId: audiences_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - audiences
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedSavedAudienceRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SavedAudience'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Rename or change an audience
      description: No contract changes with it.
    delete:
      operationId: audiences_destroy
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - audiences
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Delete an audience
      description: No contract changes with it.
  /api/v1/best-sets/:
    post:
      operationId: best_sets_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - best-sets
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SearchInputRequest'
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BestSetSearch'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Search for the best set of candidates
      description: Poll its `Location`.
  /api/v1/best-sets/{id}/:
    get:
      operationId: best_sets_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - best-sets
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BestSetSearch'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: A search for the set of candidates that fits and gains most
      description: Poll it for its `result`.
  /api/v1/capacity/:
    get:
      operationId: capacity_retrieve
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Capacity'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The plan's figures, from today on or for some dates
  /api/v1/capacity/audiences/:
    get:
      operationId: capacity_audiences_list
      parameters:
      - in: query
        name: attribute
        schema:
          type: string
          minLength: 1
        required: true
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/AudienceWeek'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Forecast and planned impressions by week, for an attribute's 60 main
        values
  /api/v1/capacity/days/:
    get:
      operationId: capacity_days_list
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - capacity
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Day'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The plan's figures for each day
  /api/v1/changes/:
    get:
      operationId: changes_list
      parameters:
      - in: query
        name: action
        schema:
          type: string
          enum:
          - accept
          - amend
          - cancel
          - create
          - edit
          - expire
          - extend
          - import_booked
          - note
          - overbook
          - pause
          - reject
          - reopen
          - request
          - reserve
          - resume
        description: |-
          * `create` - Created
          * `edit` - Edited
          * `reserve` - Held
          * `extend` - Hold extended
          * `accept` - Accepted
          * `overbook` - Overbooked
          * `import_booked` - Imported as signed
          * `reject` - Rejected
          * `cancel` - Canceled
          * `reopen` - Reopened
          * `expire` - Hold expired
          * `request` - Change requested
          * `amend` - Amended
          * `pause` - Paused
          * `resume` - Resumed
          * `note` - Note
      - in: query
        name: contract
        schema:
          type: integer
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - changes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedChangeList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The change log, oldest first
  /api/v1/contracts/:
    get:
      operationId: contracts_list
      parameters:
      - in: query
        name: advertiser
        schema:
          type: string
        description: Advertiser
      - in: query
        name: at_risk
        schema:
          type: boolean
        description: At risk
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: external_id
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - sponsorship
          - standard
        description: |-
          * `standard` - Standard
          * `sponsorship` - Sponsorship
      - in: query
        name: mine
        schema:
          type: boolean
        description: Mine
      - in: query
        name: order
        schema:
          type: integer
      - in: query
        name: owner
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: running_from
        schema:
          type: string
          format: date
        description: Running from
      - in: query
        name: running_to
        schema:
          type: string
          format: date
        description: To
      - in: query
        name: search
        schema:
          type: string
        description: Search
      - in: query
        name: status
        schema:
          type: string
          enum:
          - booked
          - canceled
          - candidate
          - expired
          - finished
          - rejected
          - reserved
          - running
          - upcoming
        description: |-
          * `candidate` - Candidate
          * `reserved` - Held
          * `booked` - Booked
          * `rejected` - Rejected
          * `canceled` - Canceled
          * `expired` - Expired
          * `upcoming` - Booked, yet to start
          * `running` - Running
          * `finished` - Finished
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - contracts
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedContractList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Contracts, in order of id
    post:
      operationId: contracts_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ContractInputRequest'
            examples:
              ADeal:
                value:
                  name: Spring sale
                  advertiser: Acme
                  cpm: '4.50'
                  goal: 1200000
                  start: '2031-03-01'
                  end: '2031-03-31'
                  pacing: even
                  targeting: {}
                summary: A deal
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Enter a candidate
      description: A worker quotes it within seconds.
  /api/v1/contracts/{id}/:
    get:
      operationId: contracts_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract
      description: If it is in the book, this also has its quote brought up to date.
    patch:
      operationId: contracts_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedContractInputRequest'
            examples:
              ADeal:
                value:
                  name: Spring sale
                  advertiser: Acme
                  cpm: '4.50'
                  goal: 1200000
                  start: '2031-03-01'
                  end: '2031-03-31'
                  pacing: even
                  targeting: {}
                summary: A deal
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Change some fields
      description: New terms for a contract in the book must fit. On 202, the signed
        terms stay in force until a manager approves the `amendment`.
  /api/v1/contracts/{id}/accept/:
    post:
      operationId: contracts_accept_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Book a contract
      description: If it doesn't fit, the answer is 409 with `available`. Its status
        must be candidate or reserved, else the answer is 409.
  /api/v1/contracts/{id}/apply-offer/:
    post:
      operationId: contracts_apply_offer_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OfferChoiceRequest'
            examples:
              ALaterEnd:
                value:
                  change: end
                summary: A later end
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Make a counter-offer the contract's terms
  /api/v1/contracts/{id}/cancel/:
    post:
      operationId: contracts_cancel_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Free what is left of a contract, for good
      description: Its status must be reserved or booked, else the answer is 409.
  /api/v1/contracts/{id}/counter-offers/:
    get:
      operationId: contracts_counter_offers_list
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Offer'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The nearest deals that fit
      description: On 202, ask again when the job is done.
  /api/v1/contracts/{id}/extend/:
    post:
      operationId: contracts_extend_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Give a hold a new `expires_at`
      description: If it no longer fits, the answer is 409. Its status must be reserved,
        else the answer is 409.
  /api/v1/contracts/{id}/make-good/:
    post:
      operationId: contracts_make_good_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MakeGoodRequest'
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a free candidate to the same order, to make up for this line
  /api/v1/contracts/{id}/notes/:
    post:
      operationId: contracts_notes_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NoteRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Change'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a note to the contract's history
  /api/v1/contracts/{id}/overbook/:
    post:
      operationId: contracts_overbook_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Book a contract even if it doesn't fit
      description: Its status must be candidate or reserved, else the answer is 409.
        Give a `reason`.
  /api/v1/contracts/{id}/pause/:
    post:
      operationId: contracts_pause_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PauseRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Pause a running line
      description: It keeps its inventory, unless that is released.
  /api/v1/contracts/{id}/reject/:
    post:
      operationId: contracts_reject_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Turn a contract down
      description: Its status must be candidate or reserved, else the answer is 409.
        Give a `reason`.
  /api/v1/contracts/{id}/reopen/:
    post:
      operationId: contracts_reopen_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Make a contract a candidate again
      description: Its status must be reserved or rejected or expired, else the answer
        is 409.
  /api/v1/contracts/{id}/reserve/:
    post:
      operationId: contracts_reserve_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Hold inventory until `expires_at`
      description: If it doesn't fit, the answer is 409. Its status must be candidate,
        else the answer is 409.
  /api/v1/contracts/{id}/resume/:
    post:
      operationId: contracts_resume_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ResumeRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Resume a paused line
      description: If its inventory was released, it must fit again.
  /api/v1/contracts/accept-together/:
    post:
      operationId: contracts_accept_together_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AcceptSetRequest'
            examples:
              TwoCandidates:
                value:
                  contracts:
                  - 12
                  - 15
                summary: Two candidates
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Accept all of these contracts, or none
  /api/v1/contracts/external/:
    put:
      operationId: contracts_external_batch
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
            examples:
              OneDeal:
                value:
                  contracts:
                  - name: Spring sale
                    advertiser: Acme
                    cpm: '4.50'
                    goal: 1200000
                    start: '2031-03-01'
                    end: '2031-03-31'
                    pacing: even
                    targeting: {}
                    external_id: A-17
                summary: One deal
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Contract'
          description: ''
        '202':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: 'Create or update many by their external ids: all of them, or none'
  /api/v1/contracts/external/{external_id}/:
    get:
      operationId: contracts_external_retrieve
      parameters:
      - in: path
        name: external_id
        schema:
          type: string
        required: true
      tags:
      - contracts
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract with this id in the CRM
    put:
      operationId: contracts_external_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: external_id
        schema:
          type: string
        required: true
      tags:
      - contracts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ContractInputRequest'
            examples:
              ADeal:
                value:
                  name: Spring sale
                  advertiser: Acme
                  cpm: '4.50'
                  goal: 1200000
                  start: '2031-03-01'
                  end: '2031-03-31'
                  pacing: even
                  targeting: {}
                summary: A deal
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Contract'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Create the contract, or replace its terms
      description: New terms for one in the book must fit.
  /api/v1/exports/curves/:
    get:
      operationId: exports_curves_retrieve
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: 'The pacing curves: whole impressions by line and day'
  /api/v1/exports/plan/:
    get:
      operationId: exports_plan_retrieve
      parameters:
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Whole impressions by contract, day and segment
  /api/v1/exports/unsold/:
    get:
      operationId: exports_unsold_retrieve
      parameters:
      - in: query
        name: by
        schema:
          type: string
          minLength: 1
        description: An attribute. Without it, each segment has a row.
      - in: query
        name: end
        schema:
          type: string
          format: date
      - in: query
        name: start
        schema:
          type: string
          format: date
      tags:
      - exports
      security:
      - token: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The traffic that the plan leaves, by day and audience
  /api/v1/forecasts/:
    get:
      operationId: forecasts_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - forecasts
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedForecastList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The versions of the forecast
      description: The last is the one in use.
  /api/v1/frequencies/:
    get:
      operationId: frequencies_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - frequencies
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFrequencyTableList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: How many ads visitors see
      description: Frequency caps are planned on the newest that is imported.
    post:
      operationId: frequencies_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - frequencies
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FrequencyFileRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrequencyTable'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Import a table, and plan every capped line again
  /api/v1/frequencies/{id}/undo/:
    post:
      operationId: frequencies_undo_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - frequencies
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FrequencyTable'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The table that it replaced counts again
  /api/v1/jobs/{id}/:
    get:
      operationId: jobs_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - jobs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: A background job
      description: It is kept for 7 days after it ends.
  /api/v1/left-out-days/:
    get:
      operationId: left_out_days_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - left-out-days
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedLeftOutList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Days of the history that the forecast doesn't learn from
    post:
      operationId: left_out_days_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - left-out-days
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LeftOutRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LeftOut'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a correction, and forecast again
  /api/v1/left-out-days/{id}/:
    delete:
      operationId: left_out_days_destroy
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - left-out-days
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Remove a correction, and forecast again
  /api/v1/orders/:
    get:
      operationId: orders_list
      parameters:
      - in: query
        name: advertiser
        schema:
          type: string
        description: Advertiser
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: external_id
        schema:
          type: string
      - in: query
        name: mine
        schema:
          type: boolean
        description: Mine
      - in: query
        name: owner
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: search
        schema:
          type: string
        description: Search
      - in: query
        name: status
        schema:
          type: string
          enum:
          - booked
          - canceled
          - candidate
          - expired
          - rejected
          - reserved
        description: |-
          * `candidate` - Candidate
          * `reserved` - Held
          * `booked` - Booked
          * `rejected` - Rejected
          * `canceled` - Canceled
          * `expired` - Expired
      - in: query
        name: submitted
        schema:
          type: boolean
        description: Submitted
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedOrderList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Orders, in order of id
      description: A contract that was entered alone has one of its own.
    post:
      operationId: orders_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OrderInputRequest'
            examples:
              TwoLines:
                value:
                  name: Spring launch
                  advertiser: Acme
                  agency: Bright Media
                  discount: '10'
                  commission: '15'
                  lines:
                  - name: Run of site
                    goal: 1200000
                    cpm: '4.50'
                    start: '2031-03-01'
                    end: '2031-03-31'
                  - name: Takeover
                    kind: sponsorship
                    share: 25
                    pricing: flat
                    rate: '9000'
                    start: '2031-03-01'
                    end: '2031-03-31'
                summary: Two lines
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Enter an order
      description: Its lines are candidates.
  /api/v1/orders/{id}/:
    get:
      operationId: orders_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The order, with its lines
    patch:
      operationId: orders_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedOrderInputRequest'
            examples:
              TwoLines:
                value:
                  name: Spring launch
                  advertiser: Acme
                  agency: Bright Media
                  discount: '10'
                  commission: '15'
                  lines:
                  - name: Run of site
                    goal: 1200000
                    cpm: '4.50'
                    start: '2031-03-01'
                    end: '2031-03-31'
                  - name: Takeover
                    kind: sponsorship
                    share: 25
                    pricing: flat
                    rate: '9000'
                    start: '2031-03-01'
                    end: '2031-03-31'
                summary: Two lines
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Change some fields, and the lines that are listed
      description: The other lines stay. On 202, the signed terms stay in force until
        a manager approves the `amendment`.
  /api/v1/orders/{id}/accept/:
    post:
      operationId: orders_accept_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `accept`, on all the lines that are candidate or reserved,
        or on none
  /api/v1/orders/{id}/cancel/:
    post:
      operationId: orders_cancel_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `cancel`, on all the lines that are reserved or booked,
        or on none
  /api/v1/orders/{id}/document/:
    get:
      operationId: orders_document_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: proposal
        schema:
          type: boolean
          default: false
        description: The order as it stands, with its undecided lines.
      - in: query
        name: version
        schema:
          type: integer
          minimum: 1
        description: An accepted one.
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The insertion order of its last accepted version or, if it has none,
        the proposal
  /api/v1/orders/{id}/extend/:
    post:
      operationId: orders_extend_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `extend`, on all the lines that are reserved, or on
        none
  /api/v1/orders/{id}/overbook/:
    post:
      operationId: orders_overbook_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `overbook`, on all the lines that are candidate or reserved,
        or on none
  /api/v1/orders/{id}/pause/:
    post:
      operationId: orders_pause_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PauseRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Pause its running lines
  /api/v1/orders/{id}/quote/:
    get:
      operationId: orders_quote_retrieve
      parameters:
      - in: query
        name: chance
        schema:
          type: boolean
          default: true
        description: False leaves the chance out, and answers over ten times sooner.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrderQuote'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Whether its lines fit together now, and what each is short
  /api/v1/orders/{id}/reject/:
    post:
      operationId: orders_reject_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `reject`, on all the lines that are candidate or reserved,
        or on none
  /api/v1/orders/{id}/reopen/:
    post:
      operationId: orders_reopen_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `reopen`, on all the lines that are reserved or rejected
        or expired, or on none
  /api/v1/orders/{id}/reserve/:
    post:
      operationId: orders_reserve_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ActionRequest'
            examples:
              WithAReason:
                value:
                  reason: Agreed on the phone
                summary: With a reason
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The contract's `reserve`, on all the lines that are candidate, or on
        none
  /api/v1/orders/{id}/resume/:
    post:
      operationId: orders_resume_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ResumeRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Resume its paused lines
  /api/v1/orders/{id}/submit/:
    post:
      operationId: orders_submit_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Put it in the managers' queue
  /api/v1/orders/{id}/versions/:
    get:
      operationId: orders_versions_list
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/OrderVersion'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Each set of terms that has been in force, oldest first
  /api/v1/orders/external/{external_id}/:
    get:
      operationId: orders_external_retrieve
      parameters:
      - in: path
        name: external_id
        schema:
          type: string
        required: true
      tags:
      - orders
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The order with this id in the CRM
    put:
      operationId: orders_external_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that was read, or a list. If none is the current one,
          the answer is 412.
      - in: path
        name: external_id
        schema:
          type: string
        required: true
      tags:
      - orders
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OrderInputRequest'
            examples:
              TwoLines:
                value:
                  name: Spring launch
                  advertiser: Acme
                  agency: Bright Media
                  discount: '10'
                  commission: '15'
                  lines:
                  - name: Run of site
                    goal: 1200000
                    cpm: '4.50'
                    start: '2031-03-01'
                    end: '2031-03-31'
                  - name: Takeover
                    kind: sponsorship
                    share: 25
                    pricing: flat
                    rate: '9000'
                    start: '2031-03-01'
                    end: '2031-03-31'
                summary: Two lines
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Order'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Create the order, or replace it
      description: A stored line that is left out is dropped.
  /api/v1/products/:
    get:
      operationId: products_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: is_retired
        schema:
          type: boolean
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - products
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedProductList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: What sales pick instead of building targeting, with its rates
    post:
      operationId: products_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - products
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductInputRequest'
            examples:
              RunOfSite:
                value:
                  name: Run of site
                  price: '6.00'
                  floor: '4.00'
                summary: Run of site
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a product
  /api/v1/products/{id}/:
    get:
      operationId: products_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - products
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: What sales pick instead of building targeting, with its rates
    patch:
      operationId: products_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - products
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedProductInputRequest'
            examples:
              RunOfSite:
                value:
                  name: Run of site
                  price: '6.00'
                  floor: '4.00'
                summary: Run of site
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Change or retire it
      description: No line changes.
  /api/v1/quotes/:
    post:
      operationId: quotes_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: query
        name: chance
        schema:
          type: boolean
          default: true
        description: False leaves the chance out, and answers over ten times sooner.
      tags:
      - quotes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TermsRequest'
            examples:
              AMonth:
                value:
                  goal: 1200000
                  start: '2031-03-01'
                  end: '2031-03-31'
                  pacing: even
                  targeting: {}
                summary: A month
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Quote'
              examples:
                ADealThatDoesn'tFit:
                  value:
                    verdict: '15K short: limited by one other contract'
                    fits: false
                    estimate: false
                    goal: 20000
                    available_share: null
                    goal_left: 20000
                    matched: 20000.0
                    available: 5000
                    available_asap: 5000
                    chance: 0.0
                    available_safe: 212
                    available_safe_share: null
                    chance_assumed: true
                    chance_in_words: Up to 212 would be safe (assumed)
                    z_flow_before: 30000.0
                    z_flow_after: 70000.0
                    marginal_cost: 40000.0
                    scarcity: 1.25
                    sell_through_before: 0.75
                    sell_through_after: 1.75
                    floor_cpm: '5.00'
                    contending:
                    - id: 1
                      name: Deal
                      advertiser: Acme
                      impressions: 15000.0
                    contending_count: 1
                    days_without_forecast: 0
                    warnings: []
                  summary: A deal that doesn't fit
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Quote some terms against the book as it is now
      description: Nothing is stored.
  /api/v1/quotes/budget/:
    post:
      operationId: quotes_budget_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - quotes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BudgetRequest'
            examples:
              AMonth:
                value:
                  budget: '25000'
                  products:
                  - Run of site
                  start: '2031-03-01'
                  end: '2031-03-31'
                summary: A month
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Proposal'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Lines at list prices that spend a budget and fit together
      description: Stores nothing.
  /api/v1/quotes/joint/:
    post:
      operationId: quotes_joint_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - quotes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetRequest'
            examples:
              TwoCandidates:
                value:
                  contracts:
                  - 12
                  - 15
                summary: Two candidates
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JointQuote'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: What these contracts would do together, and whom they would put at
        risk
  /api/v1/rate-cards/:
    get:
      operationId: rate_cards_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - rate-cards
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRateCardList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Prices for the lines that start within some dates
      description: Of two cards, the later one wins.
    post:
      operationId: rate_cards_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - rate-cards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RateCardInputRequest'
            examples:
              AYear:
                value:
                  name: '2031'
                  start: '2031-01-01'
                  end: '2031-12-31'
                summary: A year
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RateCard'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add a rate card
      description: No line changes.
  /api/v1/rate-cards/{id}/:
    get:
      operationId: rate_cards_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - rate-cards
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RateCard'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Prices for the lines that start within some dates
      description: Of two cards, the later one wins.
    patch:
      operationId: rate_cards_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - rate-cards
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedRateCardInputRequest'
            examples:
              AYear:
                value:
                  name: '2031'
                  start: '2031-01-01'
                  end: '2031-12-31'
                summary: A year
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RateCard'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Change it
      description: '`rates` and `premiums` are each replaced as a whole.'
    delete:
      operationId: rate_cards_destroy
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - rate-cards
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Delete it
      description: No line changes.
  /api/v1/revenue/:
    get:
      operationId: revenue_retrieve
      parameters:
      - in: query
        name: advertiser
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by name.
      - in: query
        name: by
        schema:
          enum:
          - advertiser
          - product
          - owner
          type: string
          minLength: 1
        description: |-
          Fills `groups`.

          * `advertiser` - advertiser
          * `product` - product
          * `owner` - owner
      - in: query
        name: end
        schema:
          type: string
          format: date
        description: Any day of the last month.
      - in: query
        name: owner
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by username.
      - in: query
        name: product
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by name.
      - in: query
        name: start
        schema:
          type: string
          format: date
        description: Any day of the first month.
      tags:
      - revenue
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revenue'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Net revenue for each whole month that the dates touch
      description: Without dates, for all.
  /api/v1/revenue/billing/:
    get:
      operationId: revenue_billing_retrieve
      parameters:
      - in: query
        name: advertiser
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by name.
      - in: query
        name: end
        schema:
          type: string
          format: date
        description: Any day of the last month.
      - in: query
        name: owner
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by username.
      - in: query
        name: product
        schema:
          type: string
          minLength: 1
        description: Only this one's lines, by name.
      - in: query
        name: start
        schema:
          type: string
          format: date
        description: Any day of the first month.
      tags:
      - revenue
      security:
      - token: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: A workbook with a row for each signed line in each month, and the sums
  /api/v1/simulation-outcomes/:
    get:
      operationId: simulation_outcomes_list
      parameters:
      - in: query
        name: contract
        schema:
          type: integer
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: policy
        schema:
          type: string
      - in: query
        name: simulation
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - simulation-outcomes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedOutcomeList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: How each contract fared under each policy of a simulation
  /api/v1/simulations/:
    get:
      operationId: simulations_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: status
        schema:
          type: string
          enum:
          - canceled
          - done
          - failed
          - running
        description: |-
          * `running` - Running
          * `done` - Done
          * `canceled` - Canceled
          * `failed` - Failed
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - simulations
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSimulationList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Simulations of the live book
      description: Poll one until it is no longer `running`.
    post:
      operationId: simulations_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - simulations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScenarioRequest'
            examples:
              TwentyRuns:
                value:
                  runs: 20
                  forecast_error: null
                summary: Twenty runs
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Start a simulation
      description: Poll its `Location`.
  /api/v1/simulations/{id}/:
    get:
      operationId: simulations_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - simulations
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Simulations of the live book
      description: Poll one until it is no longer `running`.
  /api/v1/simulations/{id}/cancel/:
    post:
      operationId: simulations_cancel_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - simulations
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Stop a simulation that is running
  /api/v1/traffic-imports/:
    get:
      operationId: traffic_imports_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: kind
        schema:
          type: string
          enum:
          - forecast
          - history
        description: |-
          * `history` - History
          * `forecast` - Forecast
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: status
        schema:
          type: string
          enum:
          - imported
          - importing
          - reading
          - ready
          - refused
          - unchanged
          - undone
        description: |-
          * `reading` - Reading
          * `refused` - Refused
          * `ready` - Waiting for confirmation
          * `importing` - Importing
          * `imported` - Imported
          * `unchanged` - Already imported
          * `undone` - Undone
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - traffic-imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedTrafficImportList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Files of traffic
      description: Poll one until it is no longer `reading` or `importing`.
    post:
      operationId: traffic_imports_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - traffic-imports
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/UploadRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrafficImport'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Upload traffic history, or a forecast
      description: Poll its `Location`.
  /api/v1/traffic-imports/{id}/:
    get:
      operationId: traffic_imports_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - traffic-imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrafficImport'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Files of traffic
      description: Poll one until it is no longer `reading` or `importing`.
  /api/v1/traffic-imports/{id}/confirm/:
    post:
      operationId: traffic_imports_confirm_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - traffic-imports
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrafficImport'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Import a file that was uploaded for a preview
  /api/v1/traffic-imports/{id}/undo/:
    post:
      operationId: traffic_imports_undo_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - traffic-imports
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrafficImport'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Take an import out of effect, and forecast again without it
  /api/v1/webhook-messages/:
    get:
      operationId: webhook_messages_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: endpoint
        schema:
          type: integer
      - in: query
        name: event_id
        schema:
          type: string
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: status
        schema:
          type: string
          enum:
          - delivered
          - failed
          - pending
        description: |-
          * `pending` - Pending
          * `delivered` - Delivered
          * `failed` - Given up
      - in: query
        name: type
        schema:
          type: string
          enum:
          - amendment.decided
          - amendment.requested
          - contract.status_changed
          - order.status_changed
          - order.submitted
          - quote.finished
          - shortfall.found
        description: |-
          * `contract.status_changed` - A contract's status changed
          * `order.status_changed` - An order's status changed
          * `order.submitted` - An order was submitted for approval
          * `amendment.requested` - A change to signed terms was asked for
          * `amendment.decided` - Such a change was approved, rejected or withdrawn
          * `quote.finished` - A quote was finished, or its answer changed
          * `shortfall.found` - Contracts were newly put at risk
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - webhook-messages
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWebhookMessageList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The messages of the last 30 days, with their attempts
      description: For admins.
  /api/v1/webhook-messages/{id}/:
    get:
      operationId: webhook_messages_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhook-messages
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookMessage'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The messages of the last 30 days, with their attempts
      description: For admins.
  /api/v1/webhook-messages/{id}/resend/:
    post:
      operationId: webhook_messages_resend_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhook-messages
      security:
      - token: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookMessage'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Send a message again, with the same id
      description: If its endpoint is off, the answer is 409.
  /api/v1/webhooks/:
    get:
      operationId: webhooks_list
      parameters:
      - name: cursor
        required: false
        in: query
        description: The pagination cursor value.
        schema:
          type: string
      - in: query
        name: is_active
        schema:
          type: boolean
      - name: page_size
        required: false
        in: query
        description: Number of results to return per page.
        schema:
          type: integer
      - in: query
        name: updated_since
        schema:
          type: string
          format: date-time
        description: Only what changed at or after this.
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedWebhookList'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The endpoints that events are sent to
      description: For admins.
    post:
      operationId: webhooks_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookInputRequest'
            examples:
              ACRM:
                value:
                  url: https://crm.invalid/hooks
                  events:
                  - contract.status_changed
                summary: A CRM
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Add an endpoint
      description: The answer has its signing secret.
  /api/v1/webhooks/{id}/:
    get:
      operationId: webhooks_retrieve
      parameters:
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: The endpoints that events are sent to
      description: For admins.
    patch:
      operationId: webhooks_partial_update
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedWebhookInputRequest'
            examples:
              ACRM:
                value:
                  url: https://crm.invalid/hooks
                  events:
                  - contract.status_changed
                summary: A CRM
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Change an endpoint, or turn it on or off
    delete:
      operationId: webhooks_destroy
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhooks
      security:
      - token: []
      responses:
        '204':
          description: No response body
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Remove an endpoint and its messages
  /api/v1/webhooks/{id}/rotate-secret/:
    post:
      operationId: webhooks_rotate_secret_create
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: 'Makes a retry safe: a repeat within 7 days gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
          pattern: ^[0-9]+$
        required: true
      tags:
      - webhooks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RotationRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookWithSecret'
          description: ''
        4XX:
          description: A refusal, as RFC 9457 problem details.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
              example:
                type: about:blank
                title: Bad Request
                status: 400
                code: invalid
                detail: 'end: The end is before the start.'
                errors:
                - field: end
                  detail: The end is before the start.
        '503':
          description: The database can't be reached. Try again after `Retry-After`.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      summary: Replace the signing secret
      description: During the overlap, messages carry both signatures.
components:
  schemas:
    AcceptSetRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        contracts:
          type: array
          items:
            type: integer
            minimum: 1
          maxItems: 500
          minItems: 1
        reason:
          type: string
          maxLength: 2000
      required:
      - contracts
    ActionEnum:
      enum:
      - create
      - edit
      - reserve
      - extend
      - accept
      - overbook
      - import_booked
      - reject
      - cancel
      - reopen
      - expire
      - request
      - amend
      - pause
      - resume
      - note
      type: string
      description: |-
        * `create` - Created
        * `edit` - Edited
        * `reserve` - Held
        * `extend` - Hold extended
        * `accept` - Accepted
        * `overbook` - Overbooked
        * `import_booked` - Imported as signed
        * `reject` - Rejected
        * `cancel` - Canceled
        * `reopen` - Reopened
        * `expire` - Hold expired
        * `request` - Change requested
        * `amend` - Amended
        * `pause` - Paused
        * `resume` - Resumed
        * `note` - Note
    ActionRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        reason:
          type: string
          description: Needed to reject or overbook, or to accept a low price.
          maxLength: 2000
        expires_at:
          type: string
          format: date-time
          nullable: true
          description: When a hold ends. The default is a setting.
    Actual:
      type: object
      properties:
        contract:
          type: integer
        date:
          type: string
          format: date
        impressions:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        updated_at:
          type: string
          format: date-time
      required:
      - contract
      - date
      - impressions
    ActualsFileRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        file:
          type: string
          format: binary
        skip_unknown:
          type: boolean
          default: false
        date_order:
          $ref: '#/components/schemas/DateOrderEnum'
        encoding:
          type: string
          minLength: 1
          maxLength: 30
      required:
      - file
    ActualsImport:
      type: object
      properties:
        contracts:
          type: integer
        days:
          type: integer
        impressions:
          type: integer
        warnings:
          type: array
          items:
            type: string
      required:
      - contracts
      - days
      - impressions
      - warnings
    Adjustment:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        id:
          type: integer
          readOnly: true
        reason:
          type: string
          maxLength: 200
        targeting:
          allOf:
          - $ref: '#/components/schemas/Targeting'
          default: {}
        change:
          type: number
          format: double
          maximum: 10
          minimum: -1
          description: 0.4 for 40% more.
      required:
      - change
      - end
      - id
      - reason
      - start
    AdjustmentRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        reason:
          type: string
          minLength: 1
          maxLength: 200
        targeting:
          allOf:
          - $ref: '#/components/schemas/Targeting'
          default: {}
        change:
          type: number
          format: double
          maximum: 10
          minimum: -1
          description: 0.4 for 40% more.
      required:
      - change
      - end
      - reason
      - start
    Advertiser:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        updated_at:
          type: string
          format: date-time
      required:
      - id
      - name
    AdvertiserInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
      required:
      - name
    Amendment:
      type: object
      properties:
        id:
          type: integer
        order:
          type: integer
        status:
          $ref: '#/components/schemas/AmendmentStatus'
        changes:
          type: object
          additionalProperties: {}
          readOnly: true
          description: What a PATCH of the order would hold.
        created_by:
          type: string
          nullable: true
        created_at:
          type: string
          format: date-time
        decided_by:
          type: string
          nullable: true
        reason:
          type: string
        updated_at:
          type: string
          format: date-time
      required:
      - changes
      - created_at
      - created_by
      - decided_by
      - id
      - order
      - reason
      - status
      - updated_at
    AmendmentStatus:
      enum:
      - pending
      - approved
      - rejected
      - withdrawn
      - replaced
      type: string
      description: |-
        * `pending` - Pending
        * `approved` - Approved
        * `rejected` - Rejected
        * `withdrawn` - Withdrawn
        * `replaced` - Replaced
    Amounts:
      type: object
      properties:
        booked:
          type: string
          format: decimal
          example: '4.50'
        reserved:
          type: string
          format: decimal
          example: '4.50'
        candidate:
          type: string
          format: decimal
          example: '4.50'
        delivered:
          type: string
          format: decimal
          example: '4.50'
          description: By the actuals, and never past the goal.
      required:
      - booked
      - candidate
      - delivered
      - reserved
    ApprovalRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        reason:
          type: string
          default: ''
          maxLength: 2000
        overbook:
          type: boolean
          default: false
          description: Even if it doesn't fit.
    Attribute:
      type: object
      properties:
        name:
          type: string
        values:
          type: array
          items:
            type: string
      required:
      - name
      - values
    AudienceWeek:
      type: object
      properties:
        value:
          type: string
        week_start:
          type: string
          format: date
        forecast:
          type: number
          format: double
        planned:
          type: number
          format: double
      required:
      - forecast
      - planned
      - value
      - week_start
    BatchRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        contracts:
          type: array
          items:
            $ref: '#/components/schemas/ExternalContractRequest'
          maxItems: 500
          minItems: 1
      required:
      - contracts
    BestSet:
      type: object
      properties:
        considered:
          type: integer
        chosen:
          type: array
          items:
            $ref: '#/components/schemas/Chosen'
        revenue:
          type: string
          format: decimal
          example: '4.50'
        gain:
          type: string
          format: decimal
          example: '4.50'
          description: Over the exchange.
        gap:
          type: number
          format: double
          description: 'Proven: 0 means that no set gains more.'
      required:
      - chosen
      - considered
      - gain
      - gap
      - revenue
    BestSetSearch:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        created_at:
          type: string
          format: date-time
        seconds:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        job:
          type: integer
          nullable: true
          readOnly: true
        result:
          allOf:
          - $ref: '#/components/schemas/BestSet'
          nullable: true
      required:
      - id
      - job
      - result
      - seconds
    BudgetRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        budget:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
          description: What the buyer pays, after the discount.
        products:
          type: array
          items:
            type: string
          maxItems: 20
          minItems: 1
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        discount:
          type: string
          format: decimal
          pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent.
      required:
      - budget
      - end
      - products
      - start
    Capacity:
      type: object
      properties:
        current:
          type: boolean
          description: False while a recomputation is due.
        computed_at:
          type: string
          format: date-time
          nullable: true
        start:
          type: string
          format: date
          nullable: true
        end:
          type: string
          format: date
          nullable: true
        forecast:
          type: number
          format: double
        demand:
          type: number
          format: double
        z_flow:
          type: number
          format: double
        peak_load:
          type: number
          format: double
        traffic_shortfall:
          type: number
          format: double
        traffic_surplus:
          type: number
          format: double
        undeliverable:
          type: number
          format: double
        unplaceable:
          type: number
          format: double
        unsold:
          type: number
          format: double
        sponsored:
          type: number
          format: double
        sponsored_oversold:
          type: number
          format: double
          description: What sponsorships claim beyond 100%.
        oversold:
          type: array
          items:
            $ref: '#/components/schemas/Oversold'
        unplaceable_contracts:
          type: array
          items:
            $ref: '#/components/schemas/Short'
        warnings:
          type: array
          items:
            type: string
      required:
      - computed_at
      - current
      - demand
      - end
      - forecast
      - oversold
      - peak_load
      - sponsored
      - sponsored_oversold
      - start
      - traffic_shortfall
      - traffic_surplus
      - undeliverable
      - unplaceable
      - unplaceable_contracts
      - unsold
      - warnings
      - z_flow
    Change:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        contract:
          type: integer
        at:
          type: string
          format: date-time
        actor:
          type: string
          nullable: true
        action:
          $ref: '#/components/schemas/ActionEnum'
        before:
          type: object
          additionalProperties: {}
          nullable: true
        after:
          type: object
          additionalProperties: {}
        reason:
          type: string
        quote:
          allOf:
          - $ref: '#/components/schemas/Quote'
          nullable: true
      required:
      - action
      - actor
      - after
      - before
      - contract
      - id
      - quote
    Chosen:
      type: object
      properties:
        id:
          type: integer
        version:
          type: integer
      required:
      - id
      - version
    Contender:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        advertiser:
          type: string
        impressions:
          type: number
          format: double
      required:
      - advertiser
      - id
      - impressions
      - name
    Contract:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        advertiser:
          type: string
        goal:
          type: integer
          description: Of a sponsorship, the expected count.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        cpm:
          type: string
          format: decimal
          example: '4.50'
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          $ref: '#/components/schemas/LineKind'
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        rate:
          type: string
          format: decimal
          example: '4.50'
          nullable: true
        external_id:
          type: string
        owner:
          type: string
          nullable: true
        product:
          type: string
          nullable: true
        status:
          $ref: '#/components/schemas/ContractStatus'
        phase:
          type: string
          readOnly: true
          description: The status, or running, paused or finished.
        flight_days:
          type: integer
        revenue:
          type: string
          format: decimal
          example: '4.50'
        gross:
          type: string
          format: decimal
          example: '4.50'
          description: Less its order's discount.
        net:
          type: string
          format: decimal
          example: '4.50'
          description: Less the agency's commission too.
        order:
          type: integer
        make_good_for:
          type: integer
          nullable: true
        pause:
          type: string
          description: 'While it is paused: kept or released.'
        amendment:
          type: integer
          nullable: true
          readOnly: true
          description: One that waits to change it.
        expires_at:
          type: string
          format: date-time
          nullable: true
        short:
          type: number
          format: double
          nullable: true
          description: If it is at risk.
        chance:
          type: number
          format: double
          nullable: true
          description: Of full delivery, if it is in the book.
        quote:
          allOf:
          - $ref: '#/components/schemas/StoredQuote'
          nullable: true
          readOnly: true
        version:
          type: integer
          description: Also the ETag.
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
      - advertiser
      - amendment
      - chance
      - cpm
      - created_at
      - end
      - expires_at
      - external_id
      - flight_days
      - frequency_cap
      - goal
      - gross
      - id
      - kind
      - make_good_for
      - name
      - net
      - order
      - owner
      - pacing
      - pause
      - phase
      - pricing
      - product
      - quote
      - rate
      - revenue
      - share
      - short
      - start
      - status
      - targeting
      - updated_at
      - version
      - weekdays
    ContractInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name. A new name adds an advertiser.
          maxLength: 200
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        cpm:
          type: string
          format: decimal
          pattern: ^-?\d{0,6}(?:\.\d{0,4})?$
          description: The price of 1,000 impressions.
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
          nullable: true
          description: For each serving day, or for the whole flight.
        external_id:
          type: string
          nullable: true
          description: Its id in your CRM, if it has one.
          maxLength: 200
        owner:
          type: string
          minLength: 1
          nullable: true
        product:
          type: string
          nullable: true
          description: By name. It fills in the terms that are left out, and the list
            price.
        overbook_reason:
          type: string
          minLength: 1
          description: Lets a manager change a contract in the book to terms that
            don't fit.
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: A manager's, to change a line that has finished.
          maxLength: 2000
        version:
          type: integer
          description: 'In place of If-Match: refuse an update if it has changed since.'
      required:
      - advertiser
      - end
      - name
      - start
    ContractStatus:
      enum:
      - candidate
      - reserved
      - booked
      - rejected
      - canceled
      - expired
      type: string
      description: |-
        * `candidate` - Candidate
        * `reserved` - Held
        * `booked` - Booked
        * `rejected` - Rejected
        * `canceled` - Canceled
        * `expired` - Expired
    DateOrderEnum:
      enum:
      - dmy
      - mdy
      type: string
      description: |-
        * `dmy` - dmy
        * `mdy` - mdy
    Day:
      type: object
      properties:
        date:
          type: string
          format: date
        forecast:
          type: number
          format: double
        planned:
          type: number
          format: double
        sponsored:
          type: number
          format: double
        z_flow:
          type: number
          format: double
        peak_load:
          type: number
          format: double
        traffic_shortfall:
          type: number
          format: double
        traffic_surplus:
          type: number
          format: double
      required:
      - date
      - forecast
      - peak_load
      - planned
      - sponsored
      - traffic_shortfall
      - traffic_surplus
      - z_flow
    DecimalMarkEnum:
      enum:
      - .
      - ','
      type: string
      description: |-
        * `.` - .
        * `,` - ,
    ExternalContractRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name. A new name adds an advertiser.
          maxLength: 200
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        cpm:
          type: string
          format: decimal
          pattern: ^-?\d{0,6}(?:\.\d{0,4})?$
          description: The price of 1,000 impressions.
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
          nullable: true
          description: For each serving day, or for the whole flight.
        external_id:
          type: string
          minLength: 1
          maxLength: 200
        owner:
          type: string
          minLength: 1
          nullable: true
        product:
          type: string
          nullable: true
          description: By name. It fills in the terms that are left out, and the list
            price.
        overbook_reason:
          type: string
          minLength: 1
          description: Lets a manager change a contract in the book to terms that
            don't fit.
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: A manager's, to change a line that has finished.
          maxLength: 2000
        version:
          type: integer
          description: 'In place of If-Match: refuse an update if it has changed since.'
      required:
      - advertiser
      - end
      - external_id
      - name
      - start
    FieldError:
      type: object
      properties:
        field:
          type: string
          nullable: true
          description: Dotted, if it is nested.
        detail:
          type: string
      required:
      - detail
      - field
    Forecast:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        source:
          $ref: '#/components/schemas/SourceEnum'
        cause:
          type: string
          maxLength: 300
        first_date:
          type: string
          format: date
        last_date:
          type: string
          format: date
        total:
          type: number
          format: double
        history_last_date:
          type: string
          format: date
          nullable: true
        created_at:
          type: string
          format: date-time
      required:
      - cause
      - first_date
      - history_last_date
      - id
      - last_date
      - source
      - total
    FrequencyFileRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        file:
          type: string
          format: binary
          description: With the columns period, impressions and visitors.
        encoding:
          type: string
          minLength: 1
          maxLength: 30
      required:
      - file
    FrequencyTable:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 255
        status:
          type: string
          description: imported or undone
        content:
          type: object
          additionalProperties: {}
          description: '`rows` of period, ads and visitors, or a `mean`.'
        warnings:
          type: array
          items:
            type: string
        updated_at:
          type: string
          format: date-time
      required:
      - content
      - id
      - name
      - status
      - warnings
    ImportStatus:
      enum:
      - reading
      - refused
      - ready
      - importing
      - imported
      - unchanged
      - undone
      type: string
      description: |-
        * `reading` - Reading
        * `refused` - Refused
        * `ready` - Waiting for confirmation
        * `importing` - Importing
        * `imported` - Imported
        * `unchanged` - Already imported
        * `undone` - Undone
    Job:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          readOnly: true
        status:
          allOf:
          - $ref: '#/components/schemas/JobStatus'
          readOnly: true
        progress:
          type: number
          format: double
          readOnly: true
        error:
          type: string
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        finished_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
      required:
      - created_at
      - error
      - finished_at
      - id
      - name
      - progress
      - status
    JobStatus:
      enum:
      - waiting
      - running
      - done
      - failed
      - canceled
      type: string
      description: |-
        * `waiting` - Waiting
        * `running` - Running
        * `done` - Done
        * `failed` - Failed
        * `canceled` - Canceled
    JointQuote:
      type: object
      properties:
        verdict:
          type: string
        fits:
          type: boolean
        short:
          type: number
          format: double
          description: The rise in `undeliverable`.
        goal:
          type: integer
        revenue:
          type: string
          format: decimal
          example: '4.50'
        marginal_cost:
          type: number
          format: double
        z_flow_after:
          type: number
          format: double
        at_risk:
          type: array
          items:
            $ref: '#/components/schemas/PutAtRisk'
      required:
      - at_risk
      - fits
      - goal
      - marginal_cost
      - revenue
      - short
      - verdict
      - z_flow_after
    KindEnum:
      enum:
      - history
      - forecast
      type: string
      description: |-
        * `history` - History
        * `forecast` - Forecast
    LeftOut:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        id:
          type: integer
          readOnly: true
        reason:
          type: string
          maxLength: 200
      required:
      - end
      - id
      - reason
      - start
    LeftOutRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        reason:
          type: string
          minLength: 1
          maxLength: 200
      required:
      - end
      - reason
      - start
    LineInputRequest:
      type: object
      description: A contract's body. One that is stored needs only its `id` and what
        changes.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name. A new name adds an advertiser.
          maxLength: 200
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        cpm:
          type: string
          format: decimal
          pattern: ^-?\d{0,6}(?:\.\d{0,4})?$
          description: The price of 1,000 impressions.
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
          nullable: true
          description: For each serving day, or for the whole flight.
        external_id:
          type: string
          nullable: true
          description: Its id in your CRM, if it has one.
          maxLength: 200
        id:
          type: integer
          minimum: 1
        owner:
          type: string
          minLength: 1
          nullable: true
        product:
          type: string
          nullable: true
          description: By name. It fills in the terms that are left out, and the list
            price.
        remove:
          type: boolean
          description: Drop it, unless it is booked.
    LineKind:
      enum:
      - standard
      - sponsorship
      type: string
      description: |-
        * `standard` - Standard
        * `sponsorship` - Sponsorship
    LineQuote:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        fits:
          type: boolean
          readOnly: true
        short:
          type: integer
          description: Once the book, and the lines before it, have had theirs.
        warnings:
          type: array
          items:
            type: string
      required:
      - fits
      - id
      - name
      - short
      - warnings
    MakeGoodRequest:
      type: object
      description: What is left out follows the line that fell short.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        external_id:
          type: string
          nullable: true
          description: Its id in your CRM, if it has one.
          maxLength: 200
    Month:
      type: object
      properties:
        booked:
          type: string
          format: decimal
          example: '4.50'
        reserved:
          type: string
          format: decimal
          example: '4.50'
        candidate:
          type: string
          format: decimal
          example: '4.50'
        delivered:
          type: string
          format: decimal
          example: '4.50'
          description: By the actuals, and never past the goal.
        month:
          type: string
          description: Such as 2031-03.
      required:
      - booked
      - candidate
      - delivered
      - month
      - reserved
    Nearest:
      type: object
      properties:
        revenue:
          type: string
          format: decimal
          example: '4.50'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/NearestLine'
          description: PATCH the order with these to take it.
      required:
      - lines
      - revenue
    NearestLine:
      type: object
      properties:
        id:
          type: integer
        goal:
          type: integer
        share:
          type: integer
        remove:
          type: boolean
      required:
      - id
    NoteRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 5000
      required:
      - text
    Offer:
      type: object
      properties:
        change:
          type: string
          description: The term that it changes.
        summary:
          type: string
        revenue:
          type: string
          format: decimal
          example: '4.50'
        goal:
          type: integer
          description: Of a sponsorship, the expected count.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          $ref: '#/components/schemas/LineKind'
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
      required:
      - change
      - end
      - frequency_cap
      - goal
      - kind
      - pacing
      - revenue
      - share
      - start
      - summary
      - targeting
      - weekdays
    OfferChoiceRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        change:
          type: string
          minLength: 1
          description: The `change` of one of the counter-offers.
      required:
      - change
    Order:
      type: object
      properties:
        id:
          type: integer
        code:
          type: string
          description: For people.
        name:
          type: string
        advertiser:
          type: string
        agency:
          type: string
        owner:
          type: string
          nullable: true
        po_number:
          type: string
        external_id:
          type: string
        status:
          allOf:
          - $ref: '#/components/schemas/ContractStatus'
          description: |-
            Read from its lines.

            * `candidate` - Candidate
            * `reserved` - Held
            * `booked` - Booked
            * `rejected` - Rejected
            * `canceled` - Canceled
            * `expired` - Expired
        discount:
          type: string
          format: decimal
          example: '4.50'
        commission:
          type: string
          format: decimal
          example: '4.50'
        terms:
          type: string
        total:
          type: string
          format: decimal
          example: '4.50'
          description: Of the lines that are not rejected or canceled.
        gross:
          type: string
          format: decimal
          example: '4.50'
          description: Less the discount.
        net:
          type: string
          format: decimal
          example: '4.50'
          description: Less the agency's commission too.
        chance:
          type: number
          format: double
          nullable: true
          readOnly: true
          description: That all of its lines in the book are delivered in full.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Contract'
        submitted_at:
          type: string
          format: date-time
          nullable: true
          description: While it waits for approval.
        amendment:
          type: integer
          nullable: true
        version:
          type: integer
          description: Also the ETag. It rises with a change to any line too.
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
      - advertiser
      - agency
      - amendment
      - chance
      - code
      - commission
      - created_at
      - discount
      - external_id
      - gross
      - id
      - lines
      - name
      - net
      - owner
      - po_number
      - status
      - submitted_at
      - terms
      - total
      - updated_at
      - version
    OrderInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name.
          maxLength: 200
        agency:
          type: string
          nullable: true
          maxLength: 200
        owner:
          type: string
          minLength: 1
          nullable: true
        po_number:
          type: string
          nullable: true
          description: The buyer's purchase order.
          maxLength: 200
        external_id:
          type: string
          nullable: true
          maxLength: 200
        discount:
          type: string
          format: decimal
          pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent.
        commission:
          type: string
          format: decimal
          pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent.
        terms:
          type: string
          nullable: true
          description: Printed on the insertion order.
          maxLength: 20000
        lines:
          type: array
          items:
            $ref: '#/components/schemas/LineInputRequest'
          maxItems: 100
          minItems: 1
        overbook_reason:
          type: string
          minLength: 1
          description: Lets a manager change lines in the book to terms that don't
            fit.
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: A manager's, to change a line that has finished.
          maxLength: 2000
        version:
          type: integer
          description: In place of If-Match.
      required:
      - advertiser
      - lines
      - name
    OrderQuote:
      type: object
      properties:
        verdict:
          type: string
        fits:
          type: boolean
        estimate:
          type: boolean
        short:
          type: integer
        chance:
          type: number
          format: double
          nullable: true
          description: That its lines fit together.
        chance_assumed:
          type: boolean
          nullable: true
        marginal_cost:
          type: number
          format: double
        z_flow_after:
          type: number
          format: double
        lines:
          type: array
          items:
            $ref: '#/components/schemas/LineQuote'
          description: Those that are undecided, or else all.
        nearest:
          allOf:
          - $ref: '#/components/schemas/Nearest'
          nullable: true
          readOnly: true
          description: The nearest order that fits.
      required:
      - chance
      - chance_assumed
      - estimate
      - fits
      - lines
      - marginal_cost
      - nearest
      - short
      - verdict
      - z_flow_after
    OrderVersion:
      type: object
      properties:
        number:
          type: integer
        created_at:
          type: string
          format: date-time
        created_by:
          type: string
          nullable: true
        content:
          type: object
          additionalProperties: {}
          description: The order and its booked lines, as they were.
      required:
      - content
      - created_at
      - created_by
      - number
    Outcome:
      type: object
      properties:
        simulation:
          type: integer
        policy:
          type: string
          maxLength: 30
        contract:
          type: integer
        goal_left:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        chance_full:
          type: number
          format: double
        expected_shortfall:
          type: number
          format: double
        revenue_at_risk:
          type: string
          format: decimal
          pattern: ^-?\d{0,18}(?:\.\d{0,2})?$
      required:
      - chance_full
      - contract
      - expected_shortfall
      - goal_left
      - policy
      - revenue_at_risk
      - simulation
    Oversold:
      type: object
      properties:
        audience:
          $ref: '#/components/schemas/Targeting'
        sponsorships:
          type: boolean
          description: True if it is shares that add up to more than 100%.
        short:
          type: number
          format: double
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        contracts:
          type: array
          items:
            $ref: '#/components/schemas/Short'
      required:
      - audience
      - contracts
      - end
      - short
      - sponsorships
      - start
    PacingEnum:
      enum:
      - even
      - asap
      type: string
      description: |-
        * `even` - Even
        * `asap` - As soon as possible
    PaginatedActualList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Actual'
    PaginatedAdjustmentList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Adjustment'
    PaginatedAdvertiserList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Advertiser'
    PaginatedAmendmentList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Amendment'
    PaginatedChangeList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Change'
    PaginatedContractList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Contract'
    PaginatedForecastList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Forecast'
    PaginatedFrequencyTableList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/FrequencyTable'
    PaginatedLeftOutList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/LeftOut'
    PaginatedOrderList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Order'
    PaginatedOutcomeList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Outcome'
    PaginatedProductList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Product'
    PaginatedRateCardList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/RateCard'
    PaginatedSavedAudienceList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/SavedAudience'
    PaginatedSimulationList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Simulation'
    PaginatedTrafficImportList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/TrafficImport'
    PaginatedWebhookList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
    PaginatedWebhookMessageList:
      type: object
      required:
      - results
      properties:
        next:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cD00ODY%3D"
        previous:
          type: string
          nullable: true
          format: uri
          example: http://api.example.org/accounts/?cursor=cj0xJnA9NDg3
        results:
          type: array
          items:
            $ref: '#/components/schemas/WebhookMessage'
    PatchedAdvertiserInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
    PatchedContractInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name. A new name adds an advertiser.
          maxLength: 200
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        cpm:
          type: string
          format: decimal
          pattern: ^-?\d{0,6}(?:\.\d{0,4})?$
          description: The price of 1,000 impressions.
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        rate:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
          nullable: true
          description: For each serving day, or for the whole flight.
        external_id:
          type: string
          nullable: true
          description: Its id in your CRM, if it has one.
          maxLength: 200
        owner:
          type: string
          minLength: 1
          nullable: true
        product:
          type: string
          nullable: true
          description: By name. It fills in the terms that are left out, and the list
            price.
        overbook_reason:
          type: string
          minLength: 1
          description: Lets a manager change a contract in the book to terms that
            don't fit.
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: A manager's, to change a line that has finished.
          maxLength: 2000
        version:
          type: integer
          description: 'In place of If-Match: refuse an update if it has changed since.'
    PatchedOrderInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        advertiser:
          type: string
          minLength: 1
          description: By name.
          maxLength: 200
        agency:
          type: string
          nullable: true
          maxLength: 200
        owner:
          type: string
          minLength: 1
          nullable: true
        po_number:
          type: string
          nullable: true
          description: The buyer's purchase order.
          maxLength: 200
        external_id:
          type: string
          nullable: true
          maxLength: 200
        discount:
          type: string
          format: decimal
          pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent.
        commission:
          type: string
          format: decimal
          pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent.
        terms:
          type: string
          nullable: true
          description: Printed on the insertion order.
          maxLength: 20000
        lines:
          type: array
          items:
            $ref: '#/components/schemas/LineInputRequest'
          maxItems: 100
          minItems: 1
        overbook_reason:
          type: string
          minLength: 1
          description: Lets a manager change lines in the book to terms that don't
            fit.
          maxLength: 2000
        reason:
          type: string
          minLength: 1
          description: A manager's, to change a line that has finished.
          maxLength: 2000
        version:
          type: integer
          description: In place of If-Match.
    PatchedProductInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        targeting:
          $ref: '#/components/schemas/Targeting'
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        price:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        floor:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        description:
          type: string
          maxLength: 500
        is_retired:
          type: boolean
          description: It can't be chosen for a line.
    PatchedRateCardInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          nullable: true
        rates:
          type: array
          items:
            $ref: '#/components/schemas/RateInputRequest'
          maxItems: 1000
        premiums:
          type: object
          additionalProperties:
            type: string
            format: decimal
            pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent, for each attribute by which a line narrows its
            product.
    PatchedSavedAudienceRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        targeting:
          $ref: '#/components/schemas/Targeting'
    PatchedWebhookInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        url:
          type: string
          minLength: 1
          format: uri
          maxLength: 500
        events:
          type: array
          items:
            $ref: '#/components/schemas/WebhookEventType'
          description: A new endpoint gets all of them by default.
          minItems: 1
        is_active:
          type: boolean
    PauseRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        reason:
          type: string
          maxLength: 2000
        release:
          type: boolean
          default: false
          description: Free its inventory meanwhile.
    PoliciesEnum:
      enum:
      - adaptive
      - flow-greedy
      - flow-smooth
      - flow-representative
      - hwm
      - shale
      - degree-greedy
      - probability-greedy
      - random
      - server-even
      - server-front-loaded
      - server-curves
      type: string
      description: |-
        * `adaptive` - adaptive
        * `flow-greedy` - flow-greedy
        * `flow-smooth` - flow-smooth
        * `flow-representative` - flow-representative
        * `hwm` - hwm
        * `shale` - shale
        * `degree-greedy` - degree-greedy
        * `probability-greedy` - probability-greedy
        * `random` - random
        * `server-even` - server-even
        * `server-front-loaded` - server-front-loaded
        * `server-curves` - server-curves
    PolicyResult:
      type: object
      properties:
        name:
          type: string
        consumed:
          type: number
          format: double
        delivered:
          type: number
          format: double
        expected_shortfall:
          type: number
          format: double
        left_for_exchange:
          type: number
          format: double
        smoothness:
          type: number
          format: double
        evenness:
          type: number
          format: double
        representativeness:
          type: number
          format: double
        contracts_at_risk:
          type: integer
        revenue_at_risk:
          type: string
          format: decimal
          example: '4.50'
      required:
      - consumed
      - contracts_at_risk
      - delivered
      - evenness
      - expected_shortfall
      - left_for_exchange
      - name
      - representativeness
      - revenue_at_risk
      - smoothness
    Prices:
      type: object
      properties:
        price:
          type: string
          format: decimal
          example: '4.50'
          description: A CPM, a price for each day or a flat fee, by its `pricing`.
        floor:
          type: string
          format: decimal
          example: '4.50'
      required:
      - floor
      - price
    PricingEnum:
      enum:
      - cpm
      - cpd
      - flat
      type: string
      description: |-
        * `cpm` - CPM
        * `cpd` - By the day
        * `flat` - Flat fee
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        code:
          type: string
          description: Such as invalid, does_not_fit or wrong_status.
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: '#/components/schemas/FieldError'
        available:
          type: integer
          description: With does_not_fit.
      required:
      - code
      - detail
      - status
      - title
      - type
    Product:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        kind:
          $ref: '#/components/schemas/LineKind'
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
        targeting:
          $ref: '#/components/schemas/Targeting'
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        price:
          type: string
          format: decimal
          example: '4.50'
          description: A CPM, a price for each day or a flat fee, by its `pricing`.
        floor:
          type: string
          format: decimal
          example: '4.50'
        description:
          type: string
        is_retired:
          type: boolean
        rates:
          type: array
          items:
            $ref: '#/components/schemas/ProductRate'
          description: These replace `price` and `floor`.
        current:
          allOf:
          - $ref: '#/components/schemas/Prices'
          readOnly: true
          description: For a line that starts today.
        updated_at:
          type: string
          format: date-time
      required:
      - current
      - description
      - floor
      - frequency_cap
      - id
      - is_retired
      - kind
      - name
      - pacing
      - price
      - pricing
      - rates
      - share
      - targeting
      - updated_at
    ProductInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        targeting:
          $ref: '#/components/schemas/Targeting'
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        price:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        floor:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        description:
          type: string
          maxLength: 500
        is_retired:
          type: boolean
          description: It can't be chosen for a line.
      required:
      - name
      - price
    ProductRate:
      type: object
      properties:
        price:
          type: string
          format: decimal
          example: '4.50'
          description: A CPM, a price for each day or a flat fee, by its `pricing`.
        floor:
          type: string
          format: decimal
          example: '4.50'
        rate_card:
          type: integer
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          nullable: true
      required:
      - end
      - floor
      - price
      - rate_card
      - start
    Proposal:
      type: object
      properties:
        gross:
          type: string
          format: decimal
          example: '4.50'
          description: What the lines cost after the discount.
        left:
          type: string
          format: decimal
          example: '4.50'
          description: Of the budget.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/ProposedLine'
          readOnly: true
          description: Send these as an order's `lines`.
        notes:
          type: array
          items:
            type: string
      required:
      - gross
      - left
      - lines
      - notes
    ProposedLine:
      type: object
      properties:
        goal:
          type: integer
          description: 0 for a sponsorship.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        pacing:
          $ref: '#/components/schemas/PacingEnum'
        targeting:
          $ref: '#/components/schemas/Targeting'
        kind:
          $ref: '#/components/schemas/LineKind'
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
        name:
          type: string
        pricing:
          $ref: '#/components/schemas/PricingEnum'
        cpm:
          type: string
          format: decimal
          example: '4.50'
        rate:
          type: string
          format: decimal
          example: '4.50'
          nullable: true
        product:
          type: string
      required:
      - end
      - frequency_cap
      - goal
      - kind
      - name
      - pacing
      - pricing
      - product
      - rate
      - share
      - start
      - targeting
      - weekdays
    PutAtRisk:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        advertiser:
          type: string
        short_before:
          type: integer
        short_after:
          type: integer
        revenue_at_risk:
          type: string
          format: decimal
          example: '4.50'
      required:
      - advertiser
      - id
      - name
      - revenue_at_risk
      - short_after
      - short_before
    Quote:
      type: object
      properties:
        verdict:
          type: string
          description: One plain sentence.
        fits:
          type: boolean
        estimate:
          type: boolean
          description: True if frequency caps are planned on a guess.
        goal:
          type: integer
          nullable: true
          description: Of a sponsorship, the expected count.
        available_share:
          type: integer
          nullable: true
          description: Of a sponsorship, in percent.
        goal_left:
          type: integer
          description: The goal, less what a running contract has delivered.
        matched:
          type: number
          format: double
        available:
          type: integer
        available_asap:
          type: integer
        chance:
          type: number
          format: double
          nullable: true
          description: The share of traffic scenarios in which the goal fits. It and
            the next four are null until they have been worked out.
        available_safe:
          type: integer
          nullable: true
          description: What fits in 9 scenarios of 10.
        available_safe_share:
          type: integer
          nullable: true
          description: Of a sponsorship, in percent.
        chance_assumed:
          type: boolean
          nullable: true
          description: True if no history has measured the forecast's error.
        chance_in_words:
          type: string
          nullable: true
          description: One sentence for sales.
        z_flow_before:
          type: number
          format: double
        z_flow_after:
          type: number
          format: double
        marginal_cost:
          type: number
          format: double
        scarcity:
          type: number
          format: double
        sell_through_before:
          type: number
          format: double
        sell_through_after:
          type: number
          format: double
        floor_cpm:
          type: string
          format: decimal
          example: '4.50'
        contending:
          type: array
          items:
            $ref: '#/components/schemas/Contender'
          description: The largest 100.
        contending_count:
          type: integer
        days_without_forecast:
          type: integer
          description: Days of the flight that offer nothing.
        warnings:
          type: array
          items:
            type: string
      required:
      - available
      - available_asap
      - available_safe
      - available_safe_share
      - available_share
      - chance
      - chance_assumed
      - chance_in_words
      - contending
      - contending_count
      - days_without_forecast
      - estimate
      - fits
      - floor_cpm
      - goal
      - goal_left
      - marginal_cost
      - matched
      - scarcity
      - sell_through_after
      - sell_through_before
      - verdict
      - warnings
      - z_flow_after
      - z_flow_before
    Rate:
      type: object
      properties:
        price:
          type: string
          format: decimal
          example: '4.50'
          description: A CPM, a price for each day or a flat fee, by its `pricing`.
        floor:
          type: string
          format: decimal
          example: '4.50'
        product:
          type: string
      required:
      - floor
      - price
      - product
    RateCard:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          nullable: true
        rates:
          type: array
          items:
            $ref: '#/components/schemas/Rate'
        premiums:
          type: object
          additionalProperties:
            type: string
          readOnly: true
          description: In percent, by attribute.
        updated_at:
          type: string
          format: date-time
      required:
      - end
      - id
      - name
      - premiums
      - rates
      - start
      - updated_at
    RateCardInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          nullable: true
        rates:
          type: array
          items:
            $ref: '#/components/schemas/RateInputRequest'
          maxItems: 1000
        premiums:
          type: object
          additionalProperties:
            type: string
            format: decimal
            pattern: ^-?\d{0,3}(?:\.\d{0,2})?$
          description: In percent, for each attribute by which a line narrows its
            product.
      required:
      - name
      - start
    RateInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        price:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        floor:
          type: string
          format: decimal
          pattern: ^-?\d{0,12}(?:\.\d{0,4})?$
        product:
          type: string
          description: By name.
      required:
      - price
      - product
    ReasonRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        reason:
          type: string
          default: ''
          maxLength: 2000
    ResumeRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        reason:
          type: string
          maxLength: 2000
        overbook_reason:
          type: string
          minLength: 1
          maxLength: 2000
    Revenue:
      type: object
      properties:
        currency:
          type: string
        total:
          $ref: '#/components/schemas/Amounts'
        months:
          type: array
          items:
            $ref: '#/components/schemas/Month'
        groups:
          type: array
          items:
            $ref: '#/components/schemas/RevenueGroup'
      required:
      - currency
      - groups
      - months
      - total
    RevenueGroup:
      type: object
      properties:
        name:
          type: string
          description: Blank for no product, or no owner.
        total:
          $ref: '#/components/schemas/Amounts'
        months:
          type: array
          items:
            $ref: '#/components/schemas/Month'
      required:
      - months
      - name
      - total
    RotationRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        overlap_hours:
          type: integer
          maximum: 720
          minimum: 0
          default: 24
          description: How long the old secret still signs. After a leak, give 0.
    SavedAudience:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        id:
          type: integer
          readOnly: true
        name:
          type: string
          maxLength: 200
        targeting:
          $ref: '#/components/schemas/Targeting'
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - id
      - name
      - targeting
      - updated_at
    SavedAudienceRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        targeting:
          $ref: '#/components/schemas/Targeting'
      required:
      - name
      - targeting
    ScenarioRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        policies:
          type: array
          items:
            $ref: '#/components/schemas/PoliciesEnum'
          default:
          - adaptive
          - flow-greedy
          minItems: 1
        runs:
          type: integer
          maximum: 500
          minimum: 1
          default: 20
        seed:
          type: integer
          maximum: 2147483647
          minimum: 0
          default: 1
        forecast_error:
          type: number
          format: double
          maximum: 1
          minimum: 0
          nullable: true
          default: 0.1
          description: Give null to use the same scenarios of traffic as the chances
            do.
        shock:
          allOf:
          - $ref: '#/components/schemas/ShockRequest'
          nullable: true
    SearchInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        seconds:
          type: integer
          maximum: 600
          minimum: 1
          default: 30
    SetRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        contracts:
          type: array
          items:
            type: integer
            minimum: 1
          maxItems: 500
          minItems: 1
      required:
      - contracts
    Shock:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        targeting:
          allOf:
          - $ref: '#/components/schemas/Targeting'
          default: {}
        change:
          type: number
          format: double
          maximum: 10
          minimum: -1
          description: -0.2 for a fall of 20%.
      required:
      - change
      - end
      - start
    ShockRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        start:
          type: string
          format: date
        end:
          type: string
          format: date
        targeting:
          allOf:
          - $ref: '#/components/schemas/Targeting'
          default: {}
        change:
          type: number
          format: double
          maximum: 10
          minimum: -1
          description: -0.2 for a fall of 20%.
      required:
      - change
      - end
      - start
    Short:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        advertiser:
          type: string
        short:
          type: number
          format: double
      required:
      - advertiser
      - id
      - name
      - short
    Simulation:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        status:
          $ref: '#/components/schemas/SimulationStatus'
        progress:
          type: number
          format: double
          readOnly: true
        error:
          type: string
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
        policies:
          type: array
          items:
            type: string
        runs:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        seed:
          type: integer
          maximum: 9223372036854775807
          minimum: 0
          format: int64
        forecast_error:
          type: number
          format: double
        on_scenarios:
          type: boolean
        shock:
          allOf:
          - $ref: '#/components/schemas/Shock'
          nullable: true
        summary:
          allOf:
          - $ref: '#/components/schemas/Summary'
          nullable: true
      required:
      - forecast_error
      - id
      - policies
      - progress
      - runs
      - seed
      - shock
      - summary
    SimulationStatus:
      enum:
      - running
      - done
      - canceled
      - failed
      type: string
      description: |-
        * `running` - Running
        * `done` - Done
        * `canceled` - Canceled
        * `failed` - Failed
    SourceEnum:
      enum:
      - computed
      - uploaded
      - none
      type: string
      description: |-
        * `computed` - Computed
        * `uploaded` - Uploaded
        * `none` - None
    StoredQuote:
      type: object
      properties:
        verdict:
          type: string
          description: One plain sentence.
        fits:
          type: boolean
        estimate:
          type: boolean
          description: True if frequency caps are planned on a guess.
        goal:
          type: integer
          nullable: true
          description: Of a sponsorship, the expected count.
        available_share:
          type: integer
          nullable: true
          description: Of a sponsorship, in percent.
        goal_left:
          type: integer
          description: The goal, less what a running contract has delivered.
        matched:
          type: number
          format: double
        available:
          type: integer
        available_asap:
          type: integer
        chance:
          type: number
          format: double
          nullable: true
          description: The share of traffic scenarios in which the goal fits. It and
            the next four are null until they have been worked out.
        available_safe:
          type: integer
          nullable: true
          description: What fits in 9 scenarios of 10.
        available_safe_share:
          type: integer
          nullable: true
          description: Of a sponsorship, in percent.
        chance_assumed:
          type: boolean
          nullable: true
          description: True if no history has measured the forecast's error.
        chance_in_words:
          type: string
          nullable: true
          description: One sentence for sales.
        z_flow_before:
          type: number
          format: double
        z_flow_after:
          type: number
          format: double
        marginal_cost:
          type: number
          format: double
        scarcity:
          type: number
          format: double
        sell_through_before:
          type: number
          format: double
        sell_through_after:
          type: number
          format: double
        floor_cpm:
          type: string
          format: decimal
          example: '4.50'
        contending:
          type: array
          items:
            $ref: '#/components/schemas/Contender'
          description: The largest 100.
        contending_count:
          type: integer
        days_without_forecast:
          type: integer
          description: Days of the flight that offer nothing.
        warnings:
          type: array
          items:
            type: string
        current:
          type: boolean
          description: False if the book or the contract has changed since.
        computed_at:
          type: string
          format: date-time
      required:
      - available
      - available_asap
      - available_safe
      - available_safe_share
      - available_share
      - chance
      - chance_assumed
      - chance_in_words
      - computed_at
      - contending
      - contending_count
      - current
      - days_without_forecast
      - estimate
      - fits
      - floor_cpm
      - goal
      - goal_left
      - marginal_cost
      - matched
      - scarcity
      - sell_through_after
      - sell_through_before
      - verdict
      - warnings
      - z_flow_after
      - z_flow_before
    Summary:
      type: object
      properties:
        method:
          type: string
          description: visit-by-visit or batched
        traffic:
          type: number
          format: double
        z_flow:
          type: number
          format: double
        z_flow_within_forecast:
          type: number
          format: double
        policies:
          type: array
          items:
            $ref: '#/components/schemas/PolicyResult'
      required:
      - method
      - policies
      - traffic
      - z_flow
      - z_flow_within_forecast
    Targeting:
      oneOf:
      - type: object
        additionalProperties:
          type: object
          properties:
            in:
              type: array
              items:
                type: string
              minItems: 1
            not_in:
              type: array
              items:
                type: string
              minItems: 1
            under:
              type: array
              items:
                type: string
              minItems: 1
              description: Branches, each with all that is under it.
            not_under:
              type: array
              items:
                type: string
              minItems: 1
              description: Branches to leave out.
          additionalProperties: false
          minProperties: 1
        description: AND across attributes and OR within one. Empty means run of site.
      - type: array
        items:
          type: object
          additionalProperties:
            type: object
            properties:
              in:
                type: array
                items:
                  type: string
                minItems: 1
              not_in:
                type: array
                items:
                  type: string
                minItems: 1
              under:
                type: array
                items:
                  type: string
                minItems: 1
                description: Branches, each with all that is under it.
              not_under:
                type: array
                items:
                  type: string
                minItems: 1
                description: Branches to leave out.
            additionalProperties: false
            minProperties: 1
          description: AND across attributes.
          minProperties: 1
        minItems: 1
        maxItems: 100
        description: Any of these groups. An answer is a list only if there are several.
        x-opt-in: true
      example:
        country:
          in:
          - US
          - CA
        device:
          not_in:
          - tablet
    TermsRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        goal:
          type: integer
          maximum: 1000000000000
          minimum: 1
          format: int64
          nullable: true
          description: Impressions, such as 1,200,000 or 1.2M.
        start:
          type: string
          format: date
        end:
          type: string
          format: date
          description: Both days are included.
        pacing:
          allOf:
          - $ref: '#/components/schemas/PacingEnum'
          default: even
        targeting:
          allOf:
          - $ref: '#/components/schemas/Targeting'
          default: {}
        kind:
          allOf:
          - $ref: '#/components/schemas/LineKind'
          default: standard
          description: |-
            A sponsorship takes a share of its audience, before any standard line.

            * `standard` - Standard
            * `sponsorship` - Sponsorship
        share:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: Of a sponsorship, in whole percent.
        weekdays:
          type: array
          items:
            type: string
          example:
          - sat
          - sun
          default:
          - mon
          - tue
          - wed
          - thu
          - fri
          - sat
          - sun
          description: It is served on these alone. With none, on all.
        frequency_cap:
          type: string
          example: 3/day
          nullable: true
          description: The most ads for one visitor, such as 3/day or 2/week.
      required:
      - end
      - start
    TrafficImport:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        file_name:
          type: string
          maxLength: 255
        kind:
          $ref: '#/components/schemas/KindEnum'
        status:
          $ref: '#/components/schemas/ImportStatus'
        first_date:
          type: string
          format: date
          nullable: true
        last_date:
          type: string
          format: date
          nullable: true
        total:
          type: number
          format: double
          nullable: true
        attributes:
          type: array
          items:
            type: string
        problems:
          type: array
          items:
            type: string
        warnings:
          type: array
          items:
            type: string
        job:
          type: integer
          nullable: true
          readOnly: true
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
      - attributes
      - file_name
      - first_date
      - id
      - job
      - kind
      - last_date
      - problems
      - warnings
    UploadRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        file:
          type: string
          format: binary
        kind:
          allOf:
          - $ref: '#/components/schemas/KindEnum'
          default: history
        preview:
          type: boolean
          default: false
          description: Stop at `ready`, until confirmed.
        count:
          type: string
          minLength: 1
          description: The column that counts impressions.
        attributes:
          type: string
          minLength: 1
          description: Columns, separated by commas.
        date_order:
          $ref: '#/components/schemas/DateOrderEnum'
        date_column:
          type: string
          minLength: 1
        decimal_mark:
          $ref: '#/components/schemas/DecimalMarkEnum'
        table:
          type: string
          minLength: 1
          description: The title of the table, or `all`.
        total_value:
          type: string
          minLength: 1
          description: What marks rows of totals.
        encoding:
          type: string
          minLength: 1
          maxLength: 30
        ads_per_view:
          type: number
          format: double
          maximum: 1000
          minimum: 0.001
      required:
      - file
    Webhook:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        url:
          type: string
          readOnly: true
        events:
          type: array
          items:
            $ref: '#/components/schemas/WebhookEventType'
        is_active:
          type: boolean
          readOnly: true
        off_because:
          type: string
          readOnly: true
        paused_until:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        overlap_ends_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          description: Until then, a replaced secret signs too.
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - created_at
      - events
      - id
      - is_active
      - off_because
      - overlap_ends_at
      - paused_until
      - updated_at
      - url
    WebhookAttempt:
      type: object
      properties:
        at:
          type: string
          format: date-time
          readOnly: true
        succeeded:
          type: boolean
          readOnly: true
        outcome:
          type: string
          readOnly: true
      required:
      - at
      - outcome
      - succeeded
    WebhookEventType:
      enum:
      - contract.status_changed
      - order.status_changed
      - order.submitted
      - amendment.requested
      - amendment.decided
      - quote.finished
      - shortfall.found
      type: string
      description: |-
        * `contract.status_changed` - A contract's status changed
        * `order.status_changed` - An order's status changed
        * `order.submitted` - An order was submitted for approval
        * `amendment.requested` - A change to signed terms was asked for
        * `amendment.decided` - Such a change was approved, rejected or withdrawn
        * `quote.finished` - A quote was finished, or its answer changed
        * `shortfall.found` - Contracts were newly put at risk
    WebhookInputRequest:
      type: object
      description: 'Refuses unknown fields: a misspelt `targeting` must not be sold
        as run of site.'
      properties:
        url:
          type: string
          minLength: 1
          format: uri
          maxLength: 500
        events:
          type: array
          items:
            $ref: '#/components/schemas/WebhookEventType'
          description: A new endpoint gets all of them by default.
          minItems: 1
        is_active:
          type: boolean
      required:
      - url
    WebhookMessage:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        endpoint:
          type: integer
          readOnly: true
        event_id:
          type: string
          readOnly: true
        type:
          allOf:
          - $ref: '#/components/schemas/WebhookEventType'
          readOnly: true
        status:
          allOf:
          - $ref: '#/components/schemas/WebhookMessageStatus'
          readOnly: true
        body:
          type: object
          additionalProperties: {}
          readOnly: true
        attempts:
          type: array
          items:
            $ref: '#/components/schemas/WebhookAttempt'
          readOnly: true
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - attempts
      - body
      - created_at
      - endpoint
      - event_id
      - id
      - status
      - type
      - updated_at
    WebhookMessageStatus:
      enum:
      - pending
      - delivered
      - failed
      type: string
      description: |-
        * `pending` - Pending
        * `delivered` - Delivered
        * `failed` - Given up
    WebhookWithSecret:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        url:
          type: string
          readOnly: true
        events:
          type: array
          items:
            $ref: '#/components/schemas/WebhookEventType'
        is_active:
          type: boolean
          readOnly: true
        off_because:
          type: string
          readOnly: true
        paused_until:
          type: string
          format: date-time
          readOnly: true
          nullable: true
        overlap_ends_at:
          type: string
          format: date-time
          readOnly: true
          nullable: true
          description: Until then, a replaced secret signs too.
        created_at:
          type: string
          format: date-time
          readOnly: true
        updated_at:
          type: string
          format: date-time
          readOnly: true
        secret:
          type: string
          readOnly: true
      required:
      - created_at
      - events
      - id
      - is_active
      - off_because
      - overlap_ends_at
      - paused_until
      - secret
      - updated_at
      - url
  securitySchemes:
    token:
      type: http
      scheme: bearer
