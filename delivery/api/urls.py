from rest_framework.routers import SimpleRouter

from delivery.api.actuals import Actuals
from delivery.api.exports import Exports
from delivery.api.simulations import Outcomes, Simulations

router = SimpleRouter()
router.register("simulations", Simulations)
router.register("simulation-outcomes", Outcomes)
router.register("actuals", Actuals)
router.register("exports", Exports, "export")
urlpatterns = router.urls
